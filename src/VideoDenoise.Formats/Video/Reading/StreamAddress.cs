namespace VideoDenoise.Formats.Video.Reading;

/// <summary>The URLs that we read, and what ffmpeg must be told for each kind.</summary>
internal static class StreamAddress
{
    private const string Protocols = "http,https,tcp,tls,udp,rtp,srtp,rtsp,rtsps,rtmp,rtmps,srt,crypto,httpproxy";

    public static IReadOnlyList<string> Schemes { get; } =
        ["http", "https", "rtsp", "rtsps", "rtmp", "rtmps", "srt", "udp", "tcp", "rtp"];

    /// <summary>How long a sender may be silent.</summary>
    public static TimeSpan Patience { get; } = TimeSpan.FromSeconds(15);

    /// <summary>In lower case; null unless it is one of <see cref="Schemes"/>.</summary>
    public static string? SchemeOf(string name) => name.Split("://", 2) is [var scheme, _]
        ? Schemes.FirstOrDefault(known => known.Equals(scheme, StringComparison.OrdinalIgnoreCase))
        : null;

    /// <summary>The arguments that open it, up to the address itself.</summary>
    public static string[] Input(string url, FfmpegVersion version, TimeSpan patience)
    {
        string scheme = SchemeOf(url)!;
        string microseconds = $"{(long)patience.TotalMicroseconds}";
        string[] options = scheme switch
        {
            // TCP passes firewalls and loses no packet. A server that refuses it is asked for UDP.
            "rtsp" or "rtsps" => ["-rtsp_flags", "prefer_tcp", version.RtspTimeoutOption, microseconds],

            // It takes no option for this, so only the decoder's own watch ends the wait.
            "rtp" => [],
            _ => ["-rw_timeout", microseconds],
        };
        return ["-protocol_whitelist", Protocols, .. options, "-i", scheme + url[scheme.Length..]];
    }
}
