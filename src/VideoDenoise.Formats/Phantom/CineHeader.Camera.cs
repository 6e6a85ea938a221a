using System.Numerics;
using System.Text;
using VideoDenoise.Filters.Showing;
using VideoDenoise.Formats.Metadata;

namespace VideoDenoise.Formats.Phantom;

// What the headers say of the camera. No frame needs it, so a field that makes no sense counts as not recorded.
internal sealed partial class CineHeader
{
    /// <summary>The number of the file's first frame. The trigger's is 0.</summary>
    public int FirstFrame => _file.Read<int>(CameraAt.FirstFrame);

    /// <summary>As the frames' own stamps count.</summary>
    public long TriggerTime => _file.Read<long>(CameraAt.TriggerTime);

    public CameraRecord Camera => new()
    {
        Model = Model(),
        Exposure = Exposure(),
        TriggerFrame = -(long)FirstFrame,
        Levels = SensorLevels(),
        Balance = Balance(),
    };

    private string? Model()
    {
        const int Longest = 256;
        string? name = CameraAt.Model + Longest <= _setupBytes
            ? CameraRecord.Name(Encoding.Latin1.GetString(_file.Read(_setup + CameraAt.Model, Longest)))
            : null;
        uint hardware = Setup<uint>(CameraAt.Hardware);
        return name ?? (hardware > 0 ? $"Phantom, hardware version {hardware}" : null);
    }

    private double? Exposure() =>
        Setup<uint>(CameraAt.ExposureNanoseconds) is > 0 and uint nanoseconds ? nanoseconds / 1e9
        : Setup<uint>(CameraAt.ExposureMicroseconds) is > 0 and uint microseconds ? microseconds / 1e6
        : null;

    private Levels? SensorLevels()
    {
        (int black, int white) = (Setup<int>(CameraAt.Black), Setup<int>(CameraAt.White));
        if (black < 0 || white <= black || white >= 1 << Math.Min(StoredBits, Format.BitDepth))
        {
            return null;
        }

        Span<ushort> levels = [(ushort)black, (ushort)white];
        if (StoredBits == 10)
        {
            Companding.Expand(levels);
        }

        return levels[0] < levels[1] ? new(levels[0], levels[1]) : null;
    }

    // Newer cameras fold the gains into the matrix, and older ones have only gains. Frames that the camera's software
    // has demosaiced are balanced already, but for a last correction.
    private ColourBalance? Balance()
    {
        Vector3 Row(int index) => Setup<Vector3>(CameraAt.Matrix + index * 3 * sizeof(float));
        ColourBalance? Gains(int offset) =>
            ColourBalance.Of(new(Setup<float>(offset), 1, Setup<float>(offset + sizeof(float))));

        bool hasMatrix = (Row(0), Row(1), Row(2)) != (Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ);
        return Format.Layout switch
        {
            Layout.Bayer => (hasMatrix ? ColourBalance.Split(Row(0), Row(1), Row(2)) : null) ?? Gains(CameraAt.Gains),
            Layout.Rgb => Gains(CameraAt.ViewingGains),
            _ => null,
        };
    }

    // The first two are in the file's header, and the rest in the setup.
    private static class CameraAt
    {
        public const int FirstFrame = 16, TriggerTime = 36;
        public const int Hardware = 792, Model = 10128;
        public const int ExposureMicroseconds = 772, ExposureNanoseconds = 1568;
        public const int Black = 5732, White = 5736;
        public const int Gains = 852, ViewingGains = 888, Matrix = 7252;
    }
}
