import ij.ImagePlus;
import ij.io.Opener;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;

/** Prints a line for each file: its frames, slices and interval as ImageJ sees them, then each plane's values. */
public class OpenInImageJ {
    public static void main(String[] paths) {
        for (String path : paths) {
            try {
                System.out.println(describe(new Opener().openImage(path)));
            } catch (RuntimeException error) {
                System.out.println(error);
            }
        }
    }

    private static String describe(ImagePlus image) {
        StringBuilder line = new StringBuilder();
        line.append(image.getNFrames()).append(' ').append(image.getNSlices());
        line.append(' ').append(image.getCalibration().frameInterval);
        for (int page = 1; page <= image.getStackSize(); page++) {
            ImageProcessor pixels = image.getStack().getProcessor(page);
            for (int channel = 1; channel <= pixels.getNChannels(); channel++) {
                ImageProcessor plane = pixels instanceof ColorProcessor rgb ? rgb.getChannel(channel, null) : pixels;
                for (int i = 0; i < plane.getPixelCount(); i++) {
                    line.append(' ').append(image.getCalibration().getCValue((double) plane.getf(i)));
                }
            }
        }
        return line.toString();
    }
}
