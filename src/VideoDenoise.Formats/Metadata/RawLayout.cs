using System.Text.RegularExpressions;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Metadata;

/// <summary>The user's word on grey frames that have no header, such as <c>640x480:uint16</c>.</summary>
internal sealed partial record RawLayout(int Width, int Height, SampleType Type, int Bits, bool IsBigEndian)
{
    public static RawLayout Parse(string text) => TryParse(text) ?? throw new UsageException(
        $"--raw cannot be '{text}'. Give WxH:TYPE, such as 640x480:uint16, with sides of 1 to {Limits.FrameSide}. TYPE "
            + "is uint8, uint16, uint32, int8, int16, int32, float32 or float64, and ends in 'be' if it is big-endian.");

    public static RawLayout? TryParse(string? text)
    {
        string[] parts = [.. Syntax().Match(text?.ToLowerInvariant() ?? "").Groups.Values.Select(group => group.Value)];
        if (parts is not [[_, ..], var across, var down, var kind, var size, var order]
            || (Numbers.Whole(across), Numbers.Whole(down), Numbers.Whole(size))
                is not ( >= 1 and <= Limits.FrameSide and long width, >= 1 and <= Limits.FrameSide and long height,
                    long bits))
        {
            return null;
        }

        SampleType type = kind[0] switch { 'u' => SampleType.Unsigned, 'i' => SampleType.Signed, _ => SampleType.Float };
        return type == SampleType.Float && bits < 32 ? null : new((int)width, (int)height, type, (int)bits, order == "be");
    }

    public override string ToString() =>
        $"{Width}x{Height}:{Type switch { SampleType.Unsigned => "uint", SampleType.Signed => "int", _ => "float" }}{Bits}"
            + (IsBigEndian ? "be" : "");

    [GeneratedRegex(@"^([0-9]{1,9})x([0-9]{1,9}):(uint|int|float)(8|16|32|64)(le|be|)\z")]
    private static partial Regex Syntax();
}
