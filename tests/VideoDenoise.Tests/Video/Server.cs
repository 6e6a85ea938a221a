using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace VideoDenoise.Tests.Video;

/// <summary>Listens on loopback, and serves each client on a thread of its own.</summary>
internal sealed class Server : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly Action<Stream> _serve;
    private readonly bool _usesTls;

    public Server(Action<Stream> serve, bool usesTls = false)
    {
        _serve = serve;
        _usesTls = usesTls;
        _listener.Start();
        Address = $"{_listener.LocalEndpoint}";
        InBackground(Listen);
    }

    /// <summary>Signed by itself, for loopback.</summary>
    public static X509Certificate2 Certificate { get; } = Sign();

    public string Address { get; }

    /// <summary>Runs some work on a connection until that is done or the other side has gone.</summary>
    public static void InBackground(Action work) => new Thread(() =>
    {
        try
        {
            work();
        }
        catch (Exception error)
            when (error is IOException or SocketException or InvalidOperationException or AuthenticationException)
        {
            // The client has gone, or the listener.
        }
    })
    { IsBackground = true }.Start();

    /// <summary>The lines of a request, up to the empty one.</summary>
    public static List<string> ReadRequest(StreamReader reader)
    {
        List<string> lines = [];
        while (reader.ReadLine() is [_, ..] line)
        {
            lines.Add(line);
        }

        return lines;
    }

    public void Dispose() => _listener.Dispose();

    private static X509Certificate2 Sign()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        CertificateRequest request = new("CN=127.0.0.1", key, HashAlgorithmName.SHA256);
        SubjectAlternativeNameBuilder names = new();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        return request.CreateSelfSigned(DateTimeOffset.Now.AddDays(-1), DateTimeOffset.Now.AddDays(1));
    }

    private void Listen()
    {
        while (true)
        {
            Socket client = _listener.AcceptSocket();
            InBackground(() => Serve(client));
        }
    }

    private void Serve(Socket client)
    {
        using NetworkStream plain = new(client, ownsSocket: true);
        using SslStream? secure = _usesTls ? new(plain) : null;
        secure?.AuthenticateAsServer(Certificate);
        _serve(secure ?? (Stream)plain);
    }
}
