namespace VideoDenoise.Tests.Formats;

/// <summary>Runs the plug-in by its menu entry in ImageJ's batch mode, whose menus need a display though none is shown.</summary>
[TakesLong]
public class ImageJPluginTests : FolderTests
{
    private const string Jar = "/usr/share/java/ij.jar";

    // Each stack is a name, a type, and its channels, slices and frames.
    private const string Macro = """
        function check(name, type, c, z, t) {
            newImage(name, type + " ramp", 40, 32, c, z, t);
            run("Add Specified Noise...", "stack standard=9");
            setVoxelSize(0.25, 0.25, 2, "um");
            if (t > 1) Stack.setFrameInterval(0.00002);
            if (type == "16-bit") run("Calibrate...", "function=[Straight Line] unit=K text1=[0 100] text2=[5 205]");
            saveAs("Tiff", name + ".tif");
            run("Video Denoise", "preset=fast program=[" + getArgument() + "]");
            getPixelSize(unit, width, height);
            Stack.getDimensions(w, h, channels, slices, frames);
            print(getTitle(), channels, slices, frames, width, Stack.getFrameInterval() * 1e6, calibrate(10));
            saveAs("Tiff", name + "-clean.tif");
        }
        check("bytes", "8-bit", 1, 12, 1);
        check("words", "16-bit", 2, 2, 6);
        check("floats", "32-bit", 1, 1, 12);
        check("colour", "RGB", 1, 1, 12);
        run("8-bit Color", "number=256");
        run("Video Denoise", "preset=fast program=[" + getArgument() + "]");
        print("went on");
        """;

    [Fact]
    public async Task It_opens_the_command_s_samples_with_the_stack_s_calibration()
    {
        Assert.SkipUnless(File.Exists(Jar) && File.Exists("/usr/bin/xvfb-run"), "Debian's libij-java and xvfb are not installed.");
        string source = Path.Combine(Repository.Root, "imagej/Video_Denoise.java");
        Programs.Run(new("javac", ["--release", "8", "-Xlint:all,-options,-path", "-Werror", "-cp", Jar, "-d", Folder["plugins"], source]))
            .Succeeded();
        File.WriteAllText(Folder["check.ijm"], Macro);

        string[] java = ["java", "-XX:TieredStopAtLevel=1", $"-Duser.home={Folder.Root}", $"-Dplugins.dir={Folder.Root}", "-cp", Jar];
        string[] batch = ["ij.ImageJ", "-port0", "-batch", Folder["check.ijm"], Programs.ToolPath];
        string said = Programs.Run(new("xvfb-run", ["--auto-servernum", .. java, .. batch]) { WorkingDirectory = Folder.Root }).Output;

        Assert.Contains("The 12 slices are taken as time", said);
        Assert.Contains("bytes-fast 1 12 1 0.25 0 10\n", said);
        Assert.Contains("words-fast 2 2 6 0.25 20 25\n", said);
        Assert.Contains("floats-fast 1 1 12 0.25 20 10\n", said);
        Assert.Contains("colour-fast 1 1 12 0.25 20 10\n", said);
        Assert.Contains("places in a palette", said);
        Assert.DoesNotContain("went on", said);
        foreach (string name in (string[])["bytes", "words", "floats", "colour"])
        {
            await new DenoiseJob(Folder[$"{name}.tif"], Folder[$"{name}-job.tif"]) { Filter = "auto:preset=fast" }
                .RunAsync(null, TestContext.Current.CancellationToken);
            List<byte[]> clean = Footage.Read(Folder[$"{name}-clean.tif"]).Frames;
            Assert.Equal(Footage.Read(Folder[$"{name}-job.tif"]).Frames, clean);
            Assert.NotEqual(Footage.Read(Folder[$"{name}.tif"]).Frames, clean);
        }
    }
}
