namespace VideoDenoise.Figures.Harness;

/// <summary>Aravis's simulated camera. Discovery broadcasts, so it gets a network with only loopback.</summary>
internal static class SimulatedCamera
{
    public const string Address = "127.0.0.1";

    // The shell becomes the client, and the camera ends with it. Unprivileged, Aravis uses a plain socket.
    private const string Script = $"""
        PATH=$PATH:/usr/sbin; ip link set lo up || exit
        setpriv --pdeathsig KILL arv-fake-gv-camera-0.8 -i {Address} -r "$0" >/dev/null 2>&1 &
        sleep 0.5
        exec setpriv --bounding-set=-all "$@"
        """;

    /// <summary>The same job, beside a camera of its own.</summary>
    public static Job Beside(Job client, int lostPacketsIn1000 = 0) => client with
    {
        Program = "unshare",
        Arguments =
        [
            "--map-root-user", "--net", "sh", "-c", Script, $"{lostPacketsIn1000}", client.Program, .. client.Arguments,
        ],
    };
}
