using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using VideoDenoise.Tests.Live;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Video;

/// <summary>How ffmpeg is started, and how it ends with us.</summary>
[UsesFfmpeg]
public sealed class ChildTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_child_leads_its_own_process_group_and_holds_only_its_own_pipes()
    {
        using Process job = Encoding(out int ffmpeg);

        // After the name come the state, the parent and the group.
        string group = File.ReadAllText($"/proc/{ffmpeg}/stat").Split(") ")[1].Split(' ')[2];

        // What the test runner itself inherited is passed on. From release 6 on, ffmpeg opens a copy of its input.
        string[] held = [.. Pipes(ffmpeg).Except(Pipes(Environment.ProcessId))
            .GroupBy(pipe => pipe.Target, pipe => pipe.Descriptor).Select(copies => copies.MinBy(name => (name.Length, name))!).Order()];
        Programs.Finish(job).Succeeded();

        Assert.Equal($"{ffmpeg}", group);
        Assert.Equal(["0", "1", "2"], held);
    }

    // The first three as from Slurm or systemd, and the others as from a terminal.
    [Theory, TakesLong]
    [InlineData("INT"), InlineData("TERM"), InlineData("HUP"), InlineData("TTIN"), InlineData("TTOU")]
    public void A_signal_to_the_encoder_itself_neither_ends_nor_stops_it(string signal)
    {
        using Process job = Encoding(out int ffmpeg);

        Programs.Run(new("bash", ["-c", $"kill -{signal} {ffmpeg}"])).Succeeded();

        Assert.Contains("1100 frames", Programs.Finish(job, NoisyClip.Frames(100)).Succeeded().Errors);
    }

    [Fact]
    public void An_encoder_ends_when_the_job_is_killed()
    {
        using Process job = Encoding(out _);

        job.Signal("KILL");

        Assert.Equal(137, job.Ended().ExitCode);
        Waiting.Until(() => Processes.Mentioning(_folder.Root) is [], "the encoder's end");
    }

    [Fact]
    public void A_decoder_whose_sender_is_silent_ends_when_the_job_is_killed()
    {
        using TcpListener sender = new(IPAddress.Loopback, 0);
        sender.Start();
        using LiveRun run = new([$"tcp://{sender.LocalEndpoint}", "--no-window"]);
        run.Await(sender.Pending, "a connection");
        using Socket connection = sender.AcceptSocket();

        run.Process.Signal("KILL");

        // By itself it would wait for fifteen seconds.
        Assert.True(connection.Poll(TimeSpan.FromSeconds(8), SelectMode.SelectRead), "ffmpeg is still connected.");
        Assert.Equal(0, connection.Receive(new byte[1]));
    }

    private static IEnumerable<(string Descriptor, string? Target)> Pipes(int process) =>
        new DirectoryInfo($"/proc/{process}/fd").GetFileSystemInfos().Select(link => (link.Name, link.LinkTarget))
            .Where(link => link.LinkTarget?.StartsWith("pipe:", StringComparison.Ordinal) == true);

    // A job that has encoded some frames, and waits for more.
    private Process Encoding(out int ffmpeg)
    {
        Process job = Programs.Start(Processes.Job("denoise", "-", "-o", _folder["out.mkv"], "--filter", "none"));
        job.StandardInput.BaseStream.Write([.. NoisyClip.Header(), .. NoisyClip.Frames(1000)]);
        Waiting.Until(() => Processes.Ids("pipe:0", _folder.Root) is [_], "the encoder");
        ffmpeg = Processes.Ids("pipe:0", _folder.Root).Single();
        return job;
    }
}
