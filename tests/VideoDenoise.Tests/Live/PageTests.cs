using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using VideoDenoise.Tests.Formats;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Live;

/// <summary>The routes of <c>live --web</c>. <c>tests/browser</c> drives the page itself.</summary>
public sealed class PageTests : FolderTests
{
    [Fact]
    public void Pages_that_stall_or_vanish_cost_no_recorded_frame()
    {
        // A picture is more than the sockets' buffers take, so the server's write to a stalled page blocks.
        const int Side = 1600, Frames = 12;
        using LiveRun run = new(["-", "--web", "--no-browser", "--reconnect", "--filter", "none", "--raw-out", "raw.y4m", "-o", "clean.y4m"]);
        Uri address = new(run.Process.StandardOutput.ReadLine()!);
        Stream camera = run.Process.StandardInput.BaseStream;
        camera.Write(Encoding.ASCII.GetBytes($"YUV4MPEG2 W{Side} H{Side} F5:1 Cmono16\n"));
        List<Socket> stalled = [];
        for (int index = 0; index < Frames; index++)
        {
            byte[] samples = new byte[2 * Side * Side];
            samples[0] = (byte)index;
            camera.Write([.. "FRAME\n"u8, .. samples]);
            camera.Flush();
            run.AwaitBytes("clean.y4m", (index + 1L) * samples.Length);
            stalled.Add(BeginPicture(address));
            if (index % 2 == 1)
            {
                stalled[^1].Dispose();
            }
        }

        camera.Close();

        run.EndsWith(0);
        stalled.ForEach(page => page.Dispose());
        Assert.All(["raw.y4m", "clean.y4m"], name =>
            Assert.Equal(Enumerable.Range(0, Frames), Footage.Read(run.Folder[name]).Frames.Select(frame => (int)frame[0])));
    }

    [Fact]
    public async Task A_take_that_is_stopped_while_no_frames_come_is_finished_and_a_refusal_ends_nothing()
    {
        using LiveRun run = new(["-", "--web", "--no-browser", "--reconnect", "--filter", "none"]);
        Uri address = new(run.Process.StandardOutput.ReadLine()!);
        Stream camera = run.Process.StandardInput.BaseStream;
        File.WriteAllText(run.Folder["shot-raw.y4m"], "precious");
        Task<string?> Send(string command) => Post(address, command);
        Assert.Equal("The source is not running.", await Send("""{"command":"record"}"""));
        camera.Write(NoisyClip.Header());
        camera.Flush();
        Waiting.Until(() => Send("""{"command":"name","name":"shot.y4m"}""").Result is null, "the source");

        Assert.Null(await Send("""{"command":"record"}"""));
        camera.Write(NoisyClip.Frames(3));
        camera.Flush();
        run.AwaitBytes("shot-raw-2.y4m", 3 * NoisyClip.Width * NoisyClip.Height);
        Assert.Contains("already", await Send("""{"command":"record"}"""));
        Assert.Contains("Stop the recording", await Send("""{"command":"arm","before":1}"""));
        Assert.Contains("not armed", await Send("""{"command":"trigger"}"""));
        Assert.Contains("cannot be set", await Send("""{"command":"set","control":"gain","value":1}"""));
        Assert.Contains("medain", await Send("""{"command":"filter","chain":"medain"}"""));
        Assert.Contains("current folder", await Send("""{"command":"name","name":"/tmp/shot"}"""));
        Assert.Null(await Send("""{"command":"stop"}"""));

        run.Await("Recorded 3 frames to shot-raw-2.y4m.");
        run.Await("to shot-2.y4m.");
        Assert.Equal("precious", File.ReadAllText(run.Folder["shot-raw.y4m"]));
        camera.Close();
        run.EndsWith(0);
    }

    [Theory]
    [InlineData("--port 8080", "Add --web")]
    [InlineData("--web --no-browser -o -", "needs a file")]
    public void Options_that_do_not_go_with_it_are_refused(string options, string words)
    {
        Outcome run = Programs.Tool(["live", NoisyClip.Write(Folder["in.y4m"]), .. options.Split(' ')]);

        Assert.Equal((2, true), (run.ExitCode, run.Errors.Contains(words, StringComparison.Ordinal)));
    }

    // Asks for a picture, and reads only the start of the answer.
    private static Socket BeginPicture(Uri address)
    {
        const string Body = """{"raw":true,"cleaned":true}""";
        Socket page = new(SocketType.Stream, ProtocolType.Tcp) { ReceiveBufferSize = 4096, LingerState = new(true, 0) };
        page.Connect(IPAddress.Loopback, address.Port);
        page.Send(Encoding.ASCII.GetBytes($"POST {address.AbsolutePath}live/frame HTTP/1.1\r\nHost: {address.Authority}\r\n"
            + $"Origin: http://{address.Authority}\r\nContent-Length: {Body.Length}\r\n\r\n{Body}"));
        byte[] start = new byte[1024];
        Assert.Matches(@"^HTTP/1.1 200(.|\n)*Content-Length: \d{8}", Encoding.ASCII.GetString(start, 0, page.Receive(start)));
        return page;
    }

    // Gives the refusal, if there is one.
    private static async Task<string?> Post(Uri address, string command)
    {
        using HttpClient client = new(new SocketsHttpHandler { UseProxy = false });
        client.DefaultRequestHeaders.Add("Origin", $"http://{address.Authority}");
        using StringContent body = new(command);
        using HttpResponseMessage answer = await client.PostAsync(new Uri(address, "live/command"), body).ConfigureAwait(false);
        return (string?)JsonNode.Parse(await answer.Content.ReadAsStringAsync().ConfigureAwait(false))!["error"];
    }
}
