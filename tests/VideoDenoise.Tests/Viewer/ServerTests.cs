using System.Diagnostics;
using System.Net;
using System.Net.NetworkInformation;
using VideoDenoise.Cli.Commands;
using VideoDenoise.Cli.Web;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Viewer;

public sealed class ServerTests : IDisposable
{
    private readonly Session _session = new();

    public void Dispose() => _session.Dispose();

    [Fact]
    public void It_listens_on_loopback_only() => Assert.Equal(
        [IPAddress.Loopback],
        IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
            .Where(listener => listener.Port == _session.Address.Port).Select(listener => listener.Address));

    [Theory]
    [InlineData("")]
    [InlineData("main.js")]
    [InlineData("review/panel.js")]
    public void The_pages_files_need_the_token(string name)
    {
        using Session other = new();
        using HttpResponseMessage page = _session.Send(new(HttpMethod.Get, new Uri(_session.Address, name)));

        Assert.Equal(HttpStatusCode.OK, page.StatusCode);
        Assert.Contains("default-src 'self'", page.Headers.GetValues("Content-Security-Policy").Single());
        Assert.Equal(HttpStatusCode.Forbidden, StatusOf(new(HttpMethod.Get, $"{_session.Origin}/{name}")));
        Assert.Equal(HttpStatusCode.Forbidden, StatusOf(new(HttpMethod.Get, $"{_session.Origin}{other.Address.AbsolutePath}{name}")));
    }

    [Theory]
    [InlineData("127.0.0.1:9000", "http://127.0.0.1:9000", true)] // Through ssh -L, from another port.
    [InlineData("127.0.0.1:9000", "http://127.0.0.1:9001", false)]
    [InlineData("127.0.0.1:9000", "http://site.example", false)]
    [InlineData("127.0.0.1:9000", "null", false)]
    [InlineData("127.0.0.1:9000", null, false)]
    [InlineData("site.example", "http://site.example", false)]
    [InlineData("127.0.0.1.site.example:9000", "http://127.0.0.1.site.example:9000", false)]
    public void A_request_needs_a_loopback_host_and_its_origin(string host, string? origin, bool isAnswered)
    {
        HttpRequestMessage request = _session.Post("review/start", "{}");
        request.Headers.Host = host;
        request.Headers.Remove("Origin");
        if (origin is not null)
        {
            request.Headers.Add("Origin", origin);
        }

        Assert.Equal(isAnswered, StatusOf(request) == HttpStatusCode.OK);
    }

    [Fact]
    public void Requests_have_limits()
    {
        HttpRequestMessage endless = _session.Post("review/start", "{}"), deleting = _session.Post("review/start", "{}");
        endless.Headers.TransferEncodingChunked = true;
        deleting.Method = HttpMethod.Delete;

        Assert.Equal(HttpStatusCode.OK, StatusOf(_session.Post("review/start", "{}".PadRight(RequestGuard.MostBodyBytes))));
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, StatusOf(_session.Post("review/start", "{}".PadRight(RequestGuard.MostBodyBytes + 1))));
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, StatusOf(endless));
        Assert.Equal(HttpStatusCode.RequestUriTooLong, StatusOf(_session.Post(new('a', RequestGuard.LongestAddress), "{}")));
        Assert.Equal(HttpStatusCode.MethodNotAllowed, StatusOf(deleting));
        Assert.Equal(HttpStatusCode.NotFound, StatusOf(new(HttpMethod.Get, new Uri(_session.Address, "review/start"))));
    }

    [Fact]
    public async Task Requests_beyond_the_most_at_a_time_are_refused()
    {
        using CountdownEvent arrived = new(WebServer.MostRequests);
        using ManualResetEventSlim released = new();
        Routes routes = new();
        routes.AddDocument("slow", () =>
        {
            arrived.Signal();
            released.Wait(Waiting.Limit);
            return Reply.Done;
        });
        using WebServer server = new(null, routes);
        using HttpClient client = new(new SocketsHttpHandler { UseProxy = false });
        Task<string>[] slow = [.. Enumerable.Range(0, WebServer.MostRequests).Select(_ => client.GetStringAsync($"{server.Address}slow"))];
        Assert.True(arrived.Wait(Waiting.Limit));

        using HttpResponseMessage extra = await client.GetAsync(server.Address);
        released.Set();

        Assert.Equal(HttpStatusCode.TooManyRequests, extra.StatusCode);
        Assert.All(await Task.WhenAll(slow), answer => Assert.Equal("{}", answer));
    }

    [Theory]
    [InlineData("")]
    [InlineData("[]")]
    [InlineData("{\"clip\":7}")]
    [InlineData("{\"clip\":{\"name\":\"a\\u0000b\"}}")]
    [InlineData("{\"clip\":{\"name\":\"in.y4m\"},\"frame\":5}")]
    [InlineData("{\"clip\":{\"name\":\"in.y4m\"},\"frame\":0.5}")]
    [InlineData("{\"clip\":{\"name\":\"in.y4m\"},\"frame\":0,\"layer\":1}")]
    public async Task A_malformed_request_is_told_what_is_wrong(string body)
    {
        NoisyClip.Write(_session["in.y4m"], frames: 5);

        using HttpResponseMessage response = _session.Send(_session.Post("review/frame", body));

        Assert.Equal(HttpStatusCode.UnprocessableContent, response.StatusCode);
        Assert.Contains("The request", await response.Content.ReadAsStringAsync());
    }

    [Fact]
    public void A_port_that_is_taken_is_an_error()
    {
        Outcome outcome = Programs.Tool("view", _session.Folder, "--no-browser", "--port", $"{_session.Address.Port}");

        Assert.Equal(1, outcome.ExitCode);
        Assert.StartsWith($"error: Port {_session.Address.Port} cannot be used", outcome.Errors);
    }

    [Fact]
    public void A_files_name_alone_serves_the_page_until_Ctrl_C()
    {
        using Process tool = Programs.Start(Processes.Job(NoisyClip.Write(_session["in.y4m"]), "--no-browser"));
        string? address = tool.StandardOutput.ReadLine();
        HttpStatusCode? status = address is null ? null : StatusOf(new(HttpMethod.Get, address));
        tool.Signal();

        Assert.True(tool.WaitForExit(Waiting.Limit));
        Assert.Matches(@"^http://127\.0\.0\.1:\d+/[0-9a-f]{32}/$", address);
        Assert.Equal((HttpStatusCode.OK, 0), (status, tool.ExitCode));
    }

    [Fact]
    public void A_word_that_names_no_file_stays_a_command() =>
        Assert.Equal(["denois", "in.y4m"], Root.WithCommand(Root.Create(), ["denois", "in.y4m"]));

    [Fact]
    public void The_tool_needs_only_the_plain_runtime() =>
        Assert.DoesNotContain("AspNetCore", File.ReadAllText(Programs.ToolPath + ".runtimeconfig.json"));

    private HttpStatusCode StatusOf(HttpRequestMessage request)
    {
        using HttpResponseMessage response = _session.Send(request);
        return response.StatusCode;
    }
}
