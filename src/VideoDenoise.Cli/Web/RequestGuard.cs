using System.Net;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace VideoDenoise.Cli.Web;

/// <summary>Lets through only the requests of our own page, and only those within the limits.</summary>
internal sealed class RequestGuard(string token)
{
    public const int MostBodyBytes = 16 << 10, LongestAddress = 1 << 10;

    private readonly string _prefix = $"/{token}/";

    /// <summary>Null for a request that may be answered.</summary>
    public Reply? Refusal(HttpListenerRequest request)
    {
        string address = request.RawUrl ?? "";
        string? host = request.Headers["Host"], origin = request.Headers["Origin"];
        bool isPost = request.HttpMethod == "POST";
        return !request.IsLocal || !IsLoopback(host)
                ? Reply.Text(HttpStatusCode.Forbidden, "This server answers only as 127.0.0.1.")
            // A browser names the origin of every POST, and of any GET whose answer another site's script could read.
            : (origin is null ? isPost : !origin.Equals($"http://{host}", StringComparison.OrdinalIgnoreCase))
                ? Reply.Text(HttpStatusCode.Forbidden, "This server answers only its own page.")
            : !HasToken(address)
                ? Reply.Text(HttpStatusCode.Forbidden,
                    "Open the whole address that videodenoise printed, with its last slash. It is new at each start.")
            : !isPost && request.HttpMethod != "GET"
                ? Reply.Error(HttpStatusCode.MethodNotAllowed, "A request is a GET or a POST.")
            : address.Length > LongestAddress
                ? Reply.Error(HttpStatusCode.RequestUriTooLong, $"An address has at most {LongestAddress} characters.")
            : request.HasEntityBody && request.ContentLength64 is < 0 or > MostBodyBytes
                ? Reply.Error(HttpStatusCode.RequestEntityTooLarge,
                    $"A request states its length, of at most {MostBodyBytes} bytes.")
            : null;
    }

    /// <summary>What follows the token in a request that was let through.</summary>
    public string NameIn(HttpListenerRequest request) => request.RawUrl![_prefix.Length..].Split('?')[0];

    // Another name is a site that has pointed its own at us. Any port will do, since ssh -L may change it.
    private static bool IsLoopback(string? host) => host?.ToLowerInvariant().Split(':') switch
    {
        ["127.0.0.1" or "localhost"] => true,
        ["127.0.0.1" or "localhost", var port] => port.Length > 0 && port.All(char.IsAsciiDigit),
        _ => false,
    };

    private bool HasToken(string address) => address.Length >= _prefix.Length && CryptographicOperations.FixedTimeEquals(
        MemoryMarshal.AsBytes(address.AsSpan(0, _prefix.Length)), MemoryMarshal.AsBytes(_prefix.AsSpan()));
}
