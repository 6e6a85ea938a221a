using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using VideoDenoise.Cli.Output;

namespace VideoDenoise.Cli.Web;

/// <summary>
/// Serves the page and its routes on 127.0.0.1, behind a <see cref="RequestGuard"/>. <see cref="HttpListener"/> is part of
/// the plain runtime; ASP.NET Core would be a second one, which every command would then need.
/// </summary>
internal sealed class WebServer : IDisposable
{
    public const int MostRequests = 32;

    private const int PortAttempts = 8;

    // The listener's first write holds the headers and the body up to 16 KiB.
    private const int OneWriteBytes = 15 << 10;

    // The page loads only its own files, and no other page may frame it.
    private const string PagePolicy =
        "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private readonly HttpListener _listener;
    private readonly RequestGuard _guard;
    private readonly Routes _routes;
    private int _requests;

    /// <summary>Listens on <paramref name="port"/>, or with null on a free one.</summary>
    public WebServer(int? port, Routes routes)
    {
        string token = RandomNumberGenerator.GetHexString(32, lowercase: true);
        (_guard, _routes) = (new(token), routes);
        (_listener, int bound) = Listen(port);

        // With the token in the path, every relative address carries it. A cookie would go to each port of the host.
        Address = $"http://127.0.0.1:{bound}/{token}/";
        new Thread(Accept) { IsBackground = true, Name = "web server" }.Start();
    }

    public string Address { get; }

    /// <summary>Any failure as a message for the page. A fault in the program also leaves its stack trace.</summary>
    public static string Explain(Exception error)
    {
        if (Terminal.Explain(error) is { } explanation)
        {
            return explanation;
        }

        Console.Error.WriteLine(error);
        return $"This is a fault in VideoDenoise, and the terminal has its details: {error.Message}";
    }

    public void Dispose() => _listener.Close();

    private static (HttpListener Listener, int Port) Listen(int? asked)
    {
        for (int attempt = 1; ; attempt++)
        {
            int port = asked ?? FreePort();
            HttpListener listener = new() { Prefixes = { $"http://127.0.0.1:{port}/" } };
            if (IsLocalhostIPv4())
            {
                listener.Prefixes.Add($"http://localhost:{port}/");
            }

            try
            {
                listener.Start();
                return (listener, port);
            }
            catch (HttpListenerException error)
            {
                listener.Close();
                if (asked is not null || attempt == PortAttempts)
                {
                    throw new DenoiseException($"Port {port} cannot be used: {error.Message.TrimEnd('.')}. "
                        + "Give another --port, or none for a free one.", error);
                }
            }
        }
    }

    // The listener cannot ask for port 0, so another program may take this one first.
    private static int FreePort()
    {
        using Socket socket = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }

    // The listener binds a name's first address, which may be ::1. On Windows it binds a name on every interface.
    private static bool IsLocalhostIPv4()
    {
        try
        {
            return !OperatingSystem.IsWindows()
                && Dns.GetHostAddresses("localhost") is [var first, ..] && first.Equals(IPAddress.Loopback);
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private static bool IsDisconnection(Exception error) =>
        error is HttpListenerException or IOException or InvalidOperationException;

    private static void Send(HttpListenerResponse response, Reply reply)
    {
        try
        {
            response.StatusCode = (int)reply.Status;
            response.ContentType = reply.ContentType;
            response.ContentLength64 = reply.Parts.Sum(part => (long)part.Length);
            response.Headers["Content-Security-Policy"] = reply.Policy ?? PagePolicy;
            response.Headers["Cache-Control"] = "no-store";
            response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";
            response.Headers["Referrer-Policy"] = "same-origin";
            response.Headers["X-Content-Type-Options"] = "nosniff";

            // The listener leaves Nagle's algorithm on, which holds a second write back for 40 ms. Closing sends it at once.
            response.KeepAlive &= reply.Parts.Length == 1 && response.ContentLength64 <= OneWriteBytes;
            foreach (byte[] part in reply.Parts)
            {
                response.OutputStream.Write(part, 0, part.Length);
            }

            response.Close();
        }
        catch (Exception error) when (IsDisconnection(error))
        {
            response.Abort();
        }
    }

    private void Accept()
    {
        while (_listener.IsListening)
        {
            try
            {
                Dispatch(_listener.GetContext());
            }
            catch (Exception error) when (IsDisconnection(error))
            {
                // The client has gone, or the listener was closed.
            }
        }
    }

    private void Dispatch(HttpListenerContext context)
    {
        Reply? refusal = _guard.Refusal(context.Request) ?? (Volatile.Read(ref _requests) >= MostRequests
            ? Reply.Error(HttpStatusCode.TooManyRequests, $"The server answers {MostRequests} requests at a time.")
            : null);
        if (refusal is not null)
        {
            context.Response.KeepAlive = false;
            Send(context.Response, refusal);
            return;
        }

        // Routes block, on files and filters, so each has a thread of its own.
        Interlocked.Increment(ref _requests);
        new Thread(() =>
        {
            Send(context.Response, Answer(context.Request));
            Interlocked.Decrement(ref _requests);
        })
        { IsBackground = true, Name = "web request" }.Start();
    }

    private Reply Answer(HttpListenerRequest request)
    {
        string name = _guard.NameIn(request);
        try
        {
            return (request.HttpMethod == "POST" ? _routes.Post(name, Request.Read(request.InputStream)) : _routes.Get(name))
                ?? Reply.Error(HttpStatusCode.NotFound, "There is nothing at this address.");
        }
        catch (OperationCanceledException)
        {
            return Reply.Error(HttpStatusCode.Conflict, "A later request took this one's place.");
        }
        catch (Exception error)
        {
            return Reply.Error(HttpStatusCode.UnprocessableContent, Explain(error));
        }
    }
}
