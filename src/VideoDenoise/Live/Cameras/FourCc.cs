using System.Text;

namespace VideoDenoise.Live.Cameras;

/// <summary>A pixel format's four characters, and the number that drivers know it by.</summary>
internal static class FourCc
{
    public static uint Number(string code) => BitConverter.ToUInt32(Encoding.ASCII.GetBytes(code.PadRight(4)));

    /// <summary>Null for a number that spells nothing, as Windows has for RGB.</summary>
    public static string? Code(uint number)
    {
        string code = Encoding.Latin1.GetString(BitConverter.GetBytes(number)).TrimEnd(' ');
        return code.Length > 0 && code.All(char.IsAsciiLetterOrDigit) ? code : null;
    }
}
