using System.Net;
using System.Net.Sockets;
using System.Text;
using OpenCvSharp;

namespace VideoDenoise.Tests.Live;

/// <summary>A network camera on loopback: Motion JPEG over HTTP, to one client at a time.</summary>
internal sealed class MjpegServer : IDisposable
{
    public const int Width = 160, Height = 120;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly byte[] _part;
    private readonly Thread _thread;
    private volatile bool _disposed;
    private volatile bool _hangUp;

    public MjpegServer()
    {
        using Mat picture = new(Height, Width, MatType.CV_8UC3);
        Cv2.Randu(picture, Scalar.All(60), Scalar.All(120));
        byte[] jpeg = picture.ImEncode(".jpg");
        _part = [.. Encoding.ASCII.GetBytes(
            $"--frame\r\nContent-Type: image/jpeg\r\nContent-Length: {jpeg.Length}\r\n\r\n"), .. jpeg, .. "\r\n"u8];
        _listener.Start();
        Address = $"{_listener.LocalEndpoint}";
        (_thread = new(Listen) { IsBackground = true }).Start();
    }

    public string Address { get; }

    public string Url => $"http://{Address}/video";

    /// <summary>The <c>user:password</c> to demand.</summary>
    public string? Login { get; init; }

    /// <summary>While set, the connection stays open and silent.</summary>
    public bool Stalled { get; set; }

    /// <summary>How many frames were sent, on all connections.</summary>
    public int Sent { get; private set; }

    /// <summary>Drops the client, and goes on listening.</summary>
    public void HangUp() => _hangUp = true;

    public void Dispose()
    {
        _disposed = true;
        _listener.Dispose();
        _thread.Join();
    }

    private void Listen()
    {
        while (!_disposed)
        {
            try
            {
                using TcpClient client = _listener.AcceptTcpClient();
                client.NoDelay = true;
                Serve(client.GetStream());
            }
            catch (Exception error) when (error is IOException or SocketException or InvalidOperationException)
            {
                // The client has gone, or the listener.
            }
        }
    }

    private void Serve(NetworkStream stream)
    {
        using StreamReader request = new(stream);
        bool allowed = Login is null;
        while (request.ReadLine() is [_, ..] line)
        {
            allowed = allowed || line.EndsWith(
                $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(Login!))}", StringComparison.Ordinal);
        }

        stream.Write(allowed
            ? "HTTP/1.0 200 OK\r\nContent-Type: multipart/x-mixed-replace; boundary=frame\r\n\r\n"u8
            : "HTTP/1.0 401 Unauthorized\r\nWWW-Authenticate: Basic realm=\"camera\"\r\nConnection: close\r\n\r\n"u8);
        for (_hangUp = false; allowed && !_disposed && !_hangUp; Thread.Sleep(20))
        {
            if (!Stalled)
            {
                stream.Write(_part);
                Sent++;
            }
        }
    }
}
