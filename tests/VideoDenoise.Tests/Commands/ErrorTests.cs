using System.Diagnostics;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Commands;

/// <summary>Each mistake gets one line with the cause and the remedy, its exit status, and no file changed.</summary>
public sealed class ErrorTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public ErrorTests()
    {
        NoisyClip.Write(_folder["in.y4m"]);
        File.WriteAllText(_folder["old.y4m"], "precious");
        File.WriteAllText(_folder["text.mp4"], "no video");
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("denois in.y4m", "Unknown command 'denois'. Did you mean 'denoise'?")]
    [InlineData("denoise", "denoise needs INPUT. See videodenoise denoise --help.")]
    [InlineData("denoise in.y4m", "Give -o OUTPUT, or --discard")]
    [InlineData("denoise in.y4m -o out.y4m --discard", "Leave out either")]
    [InlineData("denoise in.y4m -o out.y4m --overwite",
        "no option '--overwite'. Did you mean '--overwrite'? See videodenoise denoise --help.\n")]
    [InlineData("denoise in.y4m -o out.y4m --skip", "Did you mean '--skip-existing'?")]
    [InlineData("denoise in.y4m -o out.y4m --xyzzy", "no option '--xyzzy'. See videodenoise denoise --help.\n")]
    [InlineData("denoise in.y4m -o out.y4m --fps", "--fps needs a value: --fps RATE.")]
    [InlineData("denoise in.y4m -o out.y4m --fps 3 --fps 4", "--fps is given 2 times.")]
    [InlineData("compare in.y4m in.y4m old.y4m", "compare has no use for 'old.y4m'.")]
    [InlineData("help denois", "Unknown command 'denois'. Did you mean 'denoise'?")]
    [InlineData("denoise in.y4m -o out.y4m --filter fast", "Give --preset fast")]
    [InlineData("denoise in.y4m -o out.y4m --preset bset", "Did you mean 'best'?")]
    [InlineData("denoise in.y4m -o out.y4m --preset best --filter rotf", "Give one of the two")]
    [InlineData("denoise in.y4m -o old.y4m --skip-existing --overwrite", "Give one.")]
    [InlineData("denoise . -o out.y4m", "The clips in '.' need a folder")]
    [InlineData("denoise . -o .", "would be taken for its inputs")]
    [InlineData("denoise in.y4m -o out.y4m --filter rtof", "Unknown filter 'rtof'. Did you mean 'rotf'?")]
    [InlineData("denoise in.y4m -o out.y4m --filter rlsf:sigam=3", "no parameter 'sigam'. Did you mean 'sigma'?")]
    [InlineData("denoise in.y4m -o out.y4m --filter rotf:k=99",
        "rotf:k cannot be '99'. Give a whole number from 1 to 8.")]
    [InlineData("denoise in.y4m -o out.y4m --filter rlsf:sigma=1,5", "write decimals with a point")]
    [InlineData("denoise in.y4m -o out.y4m --threads 0", "--threads cannot be '0'. Give a whole number from 1 to 256.")]
    [InlineData("denoise in.y4m -o out.y4m --fps 29,97", "--fps cannot be '29,97'. Give frames a second")]
    [InlineData("denoise in.y4m -o out.y4m --start 5", "ends before frame 5. Give a lower --start")]
    [InlineData("denoise in.y4m -o out.y4m --timings ./out.y4m", "Two outputs would go to")]
    [InlineData("denoise in.y4m old.y4m -o out.y4m", "Several inputs need a folder")]
    [InlineData("denoise in.y4m -o out.xyz", ".xyz")]
    [InlineData("noise in.y4m -o out.y4m --model gausian", "Unknown noise model 'gausian'. Did you mean 'gaussian'?")]
    [InlineData("compare in.y4m in.y4m --frame 1", "Add --picture")]
    [InlineData("compare in.y4m in.y4m --picture p.png --frame 5", "Give --frame from 0 to 4.")]
    [InlineData("try in.y4m -o sheet.jpg", "ends in .png")]
    [InlineData("try in.y4m -o sheet.png --frame 5", "Give --frame from 0 to 4.")]
    [InlineData("try in.y4m -o sheet.png --at 64,0", "outside the 64x48 frame")]
    [InlineData("live", "live needs a SOURCE")]
    [InlineData("live in.y4m --no-window --size 640x480", "are for cameras")]
    public void Wrong_usage_is_status_2(string command, string line) => Check(Start(command), 2, line);

    [Theory, UsesFfmpeg]
    [InlineData("denoise gone.mp4 -o out.y4m", "'gone.mp4' does not exist. Check the name.")]
    [InlineData("denoise text.mp4 -o out.y4m", "'text.mp4'")]
    [InlineData("denoise in.y4m -o old.y4m", "'old.y4m' already exists. Choose another name, or add --overwrite.")]
    [InlineData("denoise in.y4m -o out.y4m --report old.y4m", "'old.y4m' already exists.")]
    [InlineData("denoise in.y4m -o in.y4m --overwrite", "an input is never overwritten")]
    [InlineData("denoise in.y4m -o out.y4m --timings in.y4m --overwrite", "an input is never overwritten")]
    [InlineData("denoise in.y4m -o gone/out.y4m", "its folder does not exist. Create the folder first.")]
    [InlineData("live in.y4m --no-window -o out.y4m --raw-out old.y4m", "'old.y4m' already exists.")]
    [InlineData("live in.y4m --no-window -o gone/out.y4m --raw-out old.y4m --overwrite", "its folder does not exist")]
    [InlineData("live in.y4m -o out.y4m", "Add --no-window")]
    [InlineData("live /dev/video-none --no-window", "There is no camera /dev/video-none. Plug it in")]
    public void A_failure_is_status_1(string command, string line) => Check(Start(command), 1, line);

    [Theory]
    [InlineData("denoise in.y4m -o locked/out.y4m", "the folder is not writable. Choose another")]
    [InlineData("denoise locked.y4m -o out.y4m", "Cannot read 'locked.y4m': permission denied.")]
    public void What_the_user_may_not_touch_is_named(string command, string line)
    {
        if (!OperatingSystem.IsLinux())
        {
            Assert.Skip("It sets Unix permissions.");
            return;
        }

        Directory.CreateDirectory(_folder["locked"], UnixFileMode.UserRead | UnixFileMode.UserExecute);
        File.SetUnixFileMode(NoisyClip.Write(_folder["locked.y4m"]), UnixFileMode.None);

        // Permissions bind root only once it has given up its capabilities.
        Check(
            Environment.IsPrivilegedProcess
                ? new("setpriv", ["--bounding-set=-all", "--inh-caps=-all", Programs.ToolPath, .. command.Split(' ')])
                : Start(command), 1, line);
    }

    [Fact, UsesFfmpeg]
    public void A_missing_ffmpeg_is_named()
    {
        ProcessStartInfo start = Start("denoise in.y4m -o out.mp4");
        start.Environment["PATH"] = _folder.Root;

        Assert.Contains("install", Check(start, 1, "ffmpeg"), StringComparison.OrdinalIgnoreCase);
    }

    private static ProcessStartInfo Start(string command) => new(Programs.ToolPath, command.Split(' '));

    private string Check(ProcessStartInfo start, int status, string line)
    {
        start.WorkingDirectory = _folder.Root;
        start.Environment.Remove("DISPLAY");
        start.Environment.Remove("WAYLAND_DISPLAY");
        (string, long)[] before = Files();

        Outcome outcome = Programs.Run(start);

        Assert.Matches("^error: [^\n]*\n$", outcome.Errors);
        Assert.Contains(line, outcome.Errors);
        Assert.Equal((status, ""), (outcome.ExitCode, outcome.Output));
        Assert.Equal(before, Files());
        return outcome.Errors;
    }

    private (string, long)[] Files() =>
        [.. new DirectoryInfo(_folder.Root).GetFiles("*", SearchOption.AllDirectories)
            .Select(file => (file.Name, file.Length)).Order()];
}
