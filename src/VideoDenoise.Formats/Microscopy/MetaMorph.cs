using System.Text;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Formats.Text;

namespace VideoDenoise.Formats.Microscopy;

/// <summary>A MetaMorph stack has one TIFF directory, and its planes follow one another.</summary>
internal static class MetaMorph
{
    // A plane's record has its distance from the last, and then when it was made and when changed.
    private const int RecordBytes = 24, Day = 8, Millisecond = 12;

    private const int IsCalibrated = 3, PixelWidth = 4, PixelHeight = 5, Unit = 6, MostSettings = 1000;

    /// <param name="file">The stack.</param>
    /// <param name="planes">How many records the tag UIC2 has, and where.</param>
    /// <param name="settings">How many pairs of a code and a value or offset the tag UIC1 has, and where.</param>
    /// <param name="description">The planes' settings, one a line.</param>
    public static PageMap Map(
        InputFile file, (long Count, long Offset) planes, (long Count, long Offset)? settings, string description)
    {
        bool hasTimes = file.Holds(planes.Offset, planes.Count * RecordBytes);
        return PageMap.Plain(planes.Count) with
        {
            Kind = "MetaMorph stack",
            Nanoseconds = hasTimes ? plane => (MillisecondsOf(plane) - MillisecondsOf(0)) * 1_000_000 : null,
            Exposure = ExposureIn(description),
            Calibration = settings is { } list ? CalibrationOf(file, list.Count, list.Offset) : null,
        };

        long MillisecondsOf(long plane) =>
            file.Read<uint>(planes.Offset + plane * RecordBytes + Day) * TimeSpan.MillisecondsPerDay
                + file.Read<uint>(planes.Offset + plane * RecordBytes + Millisecond);
    }

    private static double? ExposureIn(string description) => description
        .Split('\n', StringSplitOptions.TrimEntries)
        .Where(line => line.StartsWith("Exposure:", StringComparison.Ordinal))
        .Distinct()
        .ToList() is [var only] && only.Split(' ') is [_, var time, var unit]
        ? Numbers.Real(time) * Rates.SecondsIn(unit)
        : null;

    private static Calibration? CalibrationOf(InputFile file, long count, long offset)
    {
        Dictionary<long, uint> settings = [];
        for (long at = offset; at < offset + 8 * Math.Min(count, MostSettings) && file.Holds(at, 8); at += 8)
        {
            settings.TryAdd(file.Read<uint>(at), file.Read<uint>(at + 4));
        }

        return settings.GetValueOrDefault(IsCalibrated) == 1 && UnitName() is { } unit
            && (PixelsPerUnit(PixelWidth), PixelsPerUnit(PixelHeight)) is ({ } across, { } down)
            ? new(across, down, Calibration.NoUnit, unit)
            : null;

        Rational? PixelsPerUnit(int code) => settings.TryGetValue(code, out uint at) && file.Holds(at, 8)
            && (file.Read<uint>(at), file.Read<uint>(at + 4L)) is ( > 0 and uint length, > 0 and uint pixels)
            ? new(pixels, length)
            : null;

        string? UnitName() => settings.TryGetValue(Unit, out uint at) && file.Holds(at, 4)
            && file.Read<int>(at) is > 0 and < 32 and int length && file.Holds(at + 4L, length)
            && Encoding.Latin1.GetString(file.Read(at + 4L, length)).TrimEnd('\0') is var name
            && Calibration.MicronsIn(name) is not null
            ? name
            : null;
    }
}
