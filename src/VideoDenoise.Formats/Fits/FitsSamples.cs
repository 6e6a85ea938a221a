using System.Numerics;
using System.Runtime.InteropServices;
using VideoDenoise.Formats.Stored;

namespace VideoDenoise.Formats.Fits;

/// <summary>
/// What a unit's samples stand for: BZERO plus BSCALE times what is stored. They stay integers where that is the usual
/// way to hold unsigned ones, or signed bytes. Any other scale, or a BLANK value, makes them floats.
/// </summary>
internal sealed record FitsSamples
{
    private readonly double _zero, _scale;
    private readonly long? _blank;

    public FitsSamples(IReadOnlyList<string> cards)
    {
        Stored = cards.Whole("BITPIX") switch
        {
            8 => new(SampleType.Unsigned, 1),
            (16 or 32 or 64) and long bits => new(SampleType.Signed, (int)bits / 8, IsBigEndian: true),
            (-32 or -64) and long bits => new(SampleType.Float, (int)-bits / 8, IsBigEndian: true),
            _ => throw new InvalidDataException("its header gives no BITPIX"),
        };
        (_zero, _scale) = (Number("BZERO", 0), Number("BSCALE", 1));
        _blank = Stored.Type == SampleType.Float ? null : cards.Whole("BLANK");
        bool isPlain = _scale == 1 && _blank is null;
        Type = isPlain && _zero == 0 ? Stored.Type
            : !isPlain || Stored.Type == SampleType.Float || _zero != ZeroOf(Stored.Bytes) ? SampleType.Float
            : Stored.Bytes == 1 ? SampleType.Signed
            : Stored.Bytes == 8 ? throw new InvalidDataException("unsigned samples of 64 bits are not read")
            : SampleType.Unsigned;

        double Number(string key, double otherwise) => cards.Text(key) is null or ""
            ? otherwise
            : cards.Real(key) ?? throw new InvalidDataException($"its {key} is no number");
    }

    public StoredType Stored { get; }

    /// <summary>What they are read as.</summary>
    public SampleType Type { get; }

    /// <summary>Whether they are integers that floats cannot all tell apart.</summary>
    public bool AreRounded => Type != Stored.Type && Type == SampleType.Float
        && Math.Abs(_zero / _scale) + Math.ScaleB(1, 8 * Stored.Bytes) > 1 << 24;

    /// <summary>The BZERO that gives integers of a size the signedness that FITS lacks.</summary>
    public static double ZeroOf(int bytes) => bytes == 1 ? -128 : Math.ScaleB(1, 8 * bytes - 1);

    public FrameFormat Format(int width, int height) =>
        new StoredType(Type, Type == SampleType.Float ? 4 : Stored.Bytes).Format(width, height);

    public void Read(InputFile file, long offset, Span<byte> samples)
    {
        if (Type != SampleType.Float)
        {
            Stored.Read(file, offset, samples);
            if (Type != Stored.Type)
            {
                SignBits.Flip(samples, samples, Stored.Bytes);
            }

            return;
        }

        // Narrower samples are read into the end, so that widening them from the start overwrites none unread.
        Span<float> values = MemoryMarshal.Cast<byte, float>(samples);
        Span<byte> stored = samples[^(values.Length * Math.Min(Stored.Bytes, 4))..];
        Stored.Read(file, offset, stored);
        switch (Stored.Type, Stored.Bytes)
        {
            case (SampleType.Float, _) when _zero == 0 && _scale == 1: break;
            case (SampleType.Float, _): Scale<float, float>(stored, values); break;
            case (_, 1): Scale<byte, float>(stored, values); break;
            case (_, 2): Scale<short, float>(stored, values); break;
            default: Scale<int, double>(stored, values); break;
        }
    }

    // In the precision that Astropy uses, so that both give the same values.
    private void Scale<TStored, TReal>(Span<byte> stored, Span<float> values)
        where TStored : struct, INumber<TStored>
        where TReal : INumber<TReal>
    {
        Span<TStored> samples = MemoryMarshal.Cast<byte, TStored>(stored);
        (TReal zero, TReal scale) = (TReal.CreateTruncating(_zero), TReal.CreateTruncating(_scale));
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = _blank is { } blank && long.CreateTruncating(samples[i]) == blank
                ? float.NaN
                : float.CreateTruncating(TReal.CreateTruncating(samples[i]) * scale + zero);
        }
    }
}
