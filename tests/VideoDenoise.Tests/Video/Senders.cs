using System.Buffers.Binary;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using VideoDenoise.Tests.Pipeline;

namespace VideoDenoise.Tests.Video;

/// <summary>Sends a file on loopback, by any protocol. It is a transport stream for all but HTTP.</summary>
internal sealed partial class Senders(string path) : IDisposable
{
    private const int Datagram = 7 * 188, MpegTsPayload = 33;

    private readonly byte[] _file = File.ReadAllBytes(path);
    private readonly List<Server> _servers = [];
    private Process? _ffmpeg;
    private volatile bool _disposed;

    /// <summary>Whether RTSP refuses TCP. Otherwise it agrees to UDP too, but those packets never come.</summary>
    public bool HasOnlyUdp { get; init; }

    /// <summary>A port that is free for UDP and TCP, as is the next, which RTP takes too.</summary>
    public static int FreePort()
    {
        HashSet<int> taken = TakenPorts();

        // Below the range that the system hands out.
        return Enumerable.Range(0, 100).Select(_ => 2 * Random.Shared.Next(10_000, 16_000))
            .First(port => !taken.Contains(port) && !taken.Contains(port + 1));
    }

    /// <summary>Starts one, and gives its URL.</summary>
    public string Start(string scheme)
    {
        int port = FreePort();
        switch (scheme)
        {
            case "udp" or "rtp":
                Server.InBackground(() => SendDatagrams(port, asRtp: scheme == "rtp"));
                return $"{scheme}://127.0.0.1:{port}?localaddr=127.0.0.1";
            case "srt":
                StartFfmpeg(port, "-f", "mpegts", $"srt://127.0.0.1:{port}?mode=listener");
                return $"srt://127.0.0.1:{port}";
            case "rtmp" or "rtmps":
                StartFfmpeg(port, "-f", "flv", "-listen", "1", $"rtmp://127.0.0.1:{port}/live/camera");
                return Listen(scheme, client => Relay(client, port)) + "/live/camera";
            case "rtsp" or "rtsps":
                return Listen(scheme, ServeRtsp) + "/camera";
            case "http" or "https":
                return Listen(scheme, ServeHttp) + "/clip";
            default:
                return Listen(scheme, client => client.Write(_file));
        }
    }

    public void Dispose()
    {
        _disposed = true;
        _servers.ForEach(server => server.Dispose());
        _ffmpeg?.Kill();
        _ffmpeg?.WaitForExit();
        _ffmpeg?.Dispose();
    }

    private static HashSet<int> TakenPorts()
    {
        var system = IPGlobalProperties.GetIPGlobalProperties();
        return [.. system.GetActiveUdpListeners().Concat(system.GetActiveTcpListeners()).Select(end => end.Port)];
    }

    private static void Relay(Stream client, int port)
    {
        using TcpClient connection = new("127.0.0.1", port);
        NetworkStream server = connection.GetStream();
        Server.InBackground(() => client.CopyTo(server));
        server.CopyTo(client);
    }

    private string Listen(string scheme, Action<Stream> serve)
    {
        _servers.Add(new(serve, usesTls: scheme.EndsWith('s')));
        return $"{scheme}://{_servers[^1].Address}";
    }

    private void StartFfmpeg(int port, params string[] output)
    {
        string[] input = ["-v", "quiet", "-re", "-stream_loop", "100", "-i", path, "-c", "copy"];
        _ffmpeg = Programs.Start(new("ffmpeg", [.. input, .. output]));
        Waiting.Until(() => TakenPorts().Contains(port), "the sender");
    }

    private void ServeHttp(Stream client)
    {
        using StreamReader reader = new(client);
        Server.ReadRequest(reader);
        client.Write(Encoding.ASCII.GetBytes($"HTTP/1.0 200 OK\r\nContent-Length: {_file.Length}\r\n\r\n"));
        client.Write(_file);
    }

    private void ServeRtsp(Stream client)
    {
        using StreamReader reader = new(client);
        string transport = "";
        while (Server.ReadRequest(reader) is [var request, .. var headers])
        {
            string? Header(string name) => headers.Find(line => line.StartsWith(name, StringComparison.Ordinal));
            transport = Header("Transport") ?? transport;
            bool asksForTcp = transport.Contains("/TCP");
            string method = request.Split(' ')[0];
            string status = method == "SETUP" && asksForTcp && HasOnlyUdp ? "461 Unsupported Transport" : "200 OK";
            string body = method == "DESCRIBE" ? $"v=0\r\ns=camera\r\nm=video 0 RTP/AVP {MpegTsPayload}\r\n" : "";
            string agreed = method == "SETUP" ? $"{transport}\r\nSession: 1\r\n" : "";
            client.Write(Encoding.ASCII.GetBytes(
                $"RTSP/1.0 {status}\r\n{Header("CSeq")}\r\n{agreed}Content-Length: {body.Length}\r\n\r\n{body}"));
            if (method == "PLAY" && asksForTcp)
            {
                Repeat(asRtp: true, packet => client.Write([(byte)'$', 0, .. BigEndian(packet.Length), .. packet]));
            }
            else if (method == "PLAY" && HasOnlyUdp)
            {
                int port = int.Parse(ClientPort().Match(transport).Value, CultureInfo.InvariantCulture);
                SendDatagrams(port, asRtp: true);
            }
        }
    }

    private void SendDatagrams(int port, bool asRtp)
    {
        using UdpClient socket = new(new IPEndPoint(IPAddress.Loopback, 0));
        Repeat(asRtp, packet => socket.Send(packet, new IPEndPoint(IPAddress.Loopback, port)));
    }

    private void Repeat(bool asRtp, Action<byte[]> send)
    {
        byte[][] parts = [.. _file.Chunk(Datagram)];
        for (int count = 0; !_disposed; count++)
        {
            byte[] header = asRtp ? [0x80, MpegTsPayload, .. BigEndian(count), 0, 0, 0, 0, 0, 0, 0, 1] : [];
            send([.. header, .. parts[count % parts.Length]]);
            Thread.Sleep(10);
        }
    }

    private static byte[] BigEndian(int number)
    {
        byte[] bytes = new byte[2];
        BinaryPrimitives.WriteUInt16BigEndian(bytes, (ushort)number);
        return bytes;
    }

    [GeneratedRegex(@"(?<=client_port=)\d+")]
    private static partial Regex ClientPort();
}
