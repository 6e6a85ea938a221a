import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.Macro;
import ij.Prefs;
import ij.gui.GenericDialog;
import ij.macro.Interpreter;
import ij.plugin.PlugIn;
import java.io.BufferedReader;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Plugins > Video Denoise: cleans the open stack. Each channel and slice goes to the program and back as .npy, on pipes. */
public class Video_Denoise implements PlugIn {
    private static final String TITLE = "Video Denoise";
    private static final String[] PRESETS = {"balanced", "measure", "fast", "best"};

    private final Set<String> warnings = Collections.synchronizedSet(new LinkedHashSet<>());
    private ImagePlus noisy;
    private ImageStack clean;
    private String program, preset;
    private int done;

    @Override
    public void run(String argument) {
        noisy = IJ.getImage();
        if (noisy.getType() == ImagePlus.COLOR_256) {
            fail("The pixels are places in a palette, which cannot be averaged. Choose Image > Type > RGB Color first.");
            return;
        }
        if (!ask()) {
            return;
        }

        IJ.resetEscape();
        clean = new ImageStack(noisy.getWidth(), noisy.getHeight(), noisy.getStackSize());
        try {
            for (int[] layer : layers()) {
                cleanLayer(layer);
            }
            show();
        } catch (CancellationException | InterruptedException stop) {
            IJ.showStatus(TITLE + " was stopped.");
        } catch (IOException | ExecutionException error) {
            fail(error.getMessage());
        } finally {
            IJ.showProgress(1.0);
            warnings.forEach(line -> IJ.log(TITLE + ": " + line));
        }
    }

    /** A dialog would hold up a batch job for good. */
    private static void fail(String message) {
        if (Macro.getOptions() == null) {
            IJ.error(TITLE, message);
        } else {
            IJ.log(TITLE + ": " + message);
            Macro.abort();
            Interpreter.abort();
        }
    }

    private boolean ask() {
        GenericDialog dialog = new GenericDialog(TITLE);
        dialog.addChoice("Preset", PRESETS, Prefs.get("videodenoise.preset", PRESETS[0]));
        dialog.addFileField("Program", Prefs.get("videodenoise.program", "videodenoise"), 30);
        dialog.showDialog();
        if (dialog.wasCanceled()) {
            return false;
        }

        preset = dialog.getNextChoice();
        program = dialog.getNextString();
        Prefs.set("videodenoise.preset", preset);
        Prefs.set("videodenoise.program", program);
        return true;
    }

    /** For each channel and slice, its planes in time, counted from 1. */
    private int[][] layers() {
        int frames = noisy.getNFrames();
        if (frames == 1 && noisy.getNSlices() > 1 && !noisy.isHyperStack()) {
            // ImageJ labels every plain stack as slices.
            frames = noisy.getNSlices();
            warnings.add("The " + frames + " slices are taken as time. Image > Properties can confirm that.");
        }

        int[][] layers = new int[noisy.getStackSize() / frames][frames];
        for (int plane = 0; plane < noisy.getStackSize(); plane++) {
            layers[plane % layers.length][plane / layers.length] = plane + 1;
        }
        return layers;
    }

    private void cleanLayer(int[] planes) throws IOException, InterruptedException, ExecutionException {
        Process process = start();
        try {
            FutureTask<String> error = inBackground(() -> listen(process));
            FutureTask<Void> sending = inBackground(() -> send(process, planes));
            boolean isWhole = receive(process, planes);
            int status = process.waitFor();
            sending.get();
            if (!error.get().isEmpty() || status != 0 || !isWhole) {
                throw new IOException(error.get().isEmpty() ? "The program ended early, with status " + status + "." : error.get());
            }
        } finally {
            process.destroyForcibly().waitFor();
        }
    }

    private Process start() throws IOException {
        String axes = noisy.getBitDepth() == 24 ? "TYXS" : "TYX";
        try {
            return new ProcessBuilder(program, "denoise", "-", "-o", "-", "--quiet", "--axes", axes, "--preset", preset).start();
        } catch (IOException error) {
            throw new IOException("'" + program + "' does not start. Give the full path of videodenoise as the program.", error);
        }
    }

    /** Gives the program's error, or nothing. */
    private String listen(Process process) throws IOException {
        String error = "";
        try (BufferedReader lines = new BufferedReader(new InputStreamReader(process.getErrorStream(), StandardCharsets.UTF_8))) {
            for (String line; (line = lines.readLine()) != null; ) {
                line = line.replace("'-'", "the stack");
                if (line.startsWith("warning: ")) {
                    warnings.add(line.substring("warning: ".length()));
                } else if (line.startsWith("error: ")) {
                    error = line.substring("error: ".length());
                }
            }
        }
        return error;
    }

    private Void send(Process process, int[] planes) {
        int depth = noisy.getBitDepth();
        String header = "{'descr': '" + (depth == 32 ? "<f4" : depth == 16 ? "<u2" : "|u1") + "', 'fortran_order': False, 'shape': ("
            + planes.length + ", " + noisy.getHeight() + ", " + noisy.getWidth() + (depth == 24 ? ", 3" : "") + ")}\n";
        ByteBuffer frame = newFrame();
        try (OutputStream pipe = process.getOutputStream()) {
            pipe.write(("\u0093NUMPY\1\0" + (char) header.length() + "\0" + header).getBytes(StandardCharsets.ISO_8859_1));
            for (int plane : planes) {
                encode(noisy.getStack().getPixels(plane), frame);
                pipe.write(frame.array());
            }
        } catch (IOException closed) {
            // The program says why.
        }
        return null;
    }

    private boolean receive(Process process, int[] planes) throws IOException {
        ByteBuffer frame = newFrame();
        try {
            DataInputStream pipe = new DataInputStream(process.getInputStream());
            pipe.readFully(new byte[8]);
            pipe.readFully(new byte[Short.reverseBytes(pipe.readShort())]);
            for (int plane : planes) {
                pipe.readFully(frame.array());
                clean.setPixels(decode(frame), plane);
                IJ.showProgress(done++, noisy.getStackSize());
                if (IJ.escapePressed()) {
                    throw new CancellationException();
                }
            }
            return true;
        } catch (EOFException early) {
            return false;
        }
    }

    private ByteBuffer newFrame() {
        return ByteBuffer.allocate(noisy.getBitDepth() / 8 * noisy.getWidth() * noisy.getHeight()).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static void encode(Object pixels, ByteBuffer frame) {
        if (pixels instanceof short[]) {
            frame.asShortBuffer().put((short[]) pixels);
        } else if (pixels instanceof float[]) {
            frame.asFloatBuffer().put((float[]) pixels);
        } else if (pixels instanceof byte[]) {
            frame.duplicate().put((byte[]) pixels);
        } else {
            for (int i = 0; i < frame.capacity(); i++) {
                frame.put(i, (byte) (((int[]) pixels)[i / 3] >> (16 - i % 3 * 8)));
            }
        }
    }

    private Object decode(ByteBuffer frame) {
        int count = noisy.getWidth() * noisy.getHeight();
        switch (noisy.getBitDepth()) {
            case 16:
                short[] words = new short[count];
                frame.asShortBuffer().get(words);
                return words;
            case 32:
                float[] floats = new float[count];
                frame.asFloatBuffer().get(floats);
                return floats;
            case 24:
                int[] colours = new int[count];
                for (int i = 0; i < frame.capacity(); i++) {
                    colours[i / 3] |= 0xFF000000 | (frame.get(i) & 0xFF) << (16 - i % 3 * 8);
                }
                return colours;
            default:
                return frame.array().clone();
        }
    }

    private void show() {
        for (int plane = 1; plane <= clean.getSize(); plane++) {
            clean.setSliceLabel(noisy.getStack().getSliceLabel(plane), plane);
        }
        clean.setColorModel(noisy.getProcessor().getColorModel());

        // It comes with the calibration and the notes.
        ImagePlus result = noisy.createImagePlus();
        result.setStack(noisy.getShortTitle() + "-" + preset, clean);
        result.setDimensions(noisy.getNChannels(), noisy.getNSlices(), noisy.getNFrames());
        result.setOpenAsHyperStack(noisy.isHyperStack());
        if (noisy.isComposite()) {
            CompositeImage channels = new CompositeImage(result, noisy.getCompositeMode());
            channels.copyLuts(noisy);
            result = channels;
        } else if (noisy.getBitDepth() != 24) {
            result.setDisplayRange(noisy.getDisplayRangeMin(), noisy.getDisplayRangeMax());
        }
        result.changes = true;
        result.show();
    }

    private static <T> FutureTask<T> inBackground(Callable<T> work) {
        FutureTask<T> task = new FutureTask<>(work);
        new Thread(task, TITLE).start();
        return task;
    }
}
