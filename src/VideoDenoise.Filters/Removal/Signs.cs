namespace VideoDenoise.Filters.Removal;

/// <summary>A way in which what was removed does not look like noise.</summary>
internal enum Sign
{
    /// <summary>Spots or lines, brighter or darker than their ground.</summary>
    OneSided,

    /// <summary>It follows the picture's detail, or has a pattern of its own.</summary>
    Structure,

    /// <summary>Its mean is not zero, so the brightness has changed.</summary>
    Shift,

    /// <summary>It has fallen by no more than rounding to whole numbers can cause.</summary>
    Rounding,
}

/// <summary>
/// Judges some hundred patches. Noise may be skewed (photons, hot pixels, impulses), or shared by neighbours
/// (demosaicing, compression), by a row or by a column. Each test asks for something that none of these gives.
/// </summary>
internal static class Signs
{
    // A mean counts if it exceeds so many of its own errors.
    private const double Certain = 4;

    // Whole numbers are rounded by this much, and a loss under this share of the detail's power is no harm.
    private const double RoundingPower = 0.25, HarmlessShare = 0.01;

    // A skew counts sooner if light went with it. Shifts are shares of what was removed, or of the detail.
    private const double MostSkew = 0.25, MostSkewWithShift = 0.04, SlightShift = 0.1;
    private const double MostShift = 0.2, MostLevelShift = 0.02;
    private const double MostCorrelation = 0.3, MostPowerOnDetail = 2.5;

    // Where more of a patch is clipped, its mean was wrong to begin with.
    private const double MostClipped = 0.1;

    // So many patches of like brightness are compared with each other.
    private const int Group = 16;

    /// <summary>Reorders the patches.</summary>
    public static Sign? In(Span<Patch> patches, SampleType samples)
    {
        double power = Mean(patches, patch => patch.Power);
        double harmless = Math.Max(
            HarmlessShare * Median(patches, patch => patch.Detail), samples == SampleType.Float ? 0 : RoundingPower);
        return power > harmless && IsOneSided(patches, power) ? Sign.OneSided
            : (power > harmless && HasPattern(patches, power)) || FollowsDetail(patches, harmless) ? Sign.Structure
            : ShiftIn(patches, samples);
    }

    // Three pixels multiply to nothing on average if they are independent, however skewed, and also if they are
    // symmetric, however dependent. A particle or a line is neither.
    private static bool IsOneSided(Span<Patch> patches, double power)
    {
        double cube = power * Math.Sqrt(power);
        int shift = Side(patches, patch => patch.Mean, SlightShift * Rms(patches));

        // A sensor's stripes may be skewed too, but no light goes with them.
        bool TookLight(Span<Patch> all, Func<Patch, float> product, double most) =>
            shift != 0 && Side(all, product, most * cube) == shift;
        return Side(patches, patch => patch.Corner, MostSkew * cube) != 0
            || TookLight(patches, patch => patch.Corner, MostSkewWithShift)
            || TookLight(patches, patch => patch.Across, MostSkew)
            || TookLight(patches, patch => patch.Down, MostSkew);
    }

    private static bool HasPattern(Span<Patch> patches, double power) =>
        Side(patches, patch => patch.Falling, MostCorrelation * power) != 0
        || Side(patches, patch => patch.Rising, MostCorrelation * power) != 0;

    // Noise depends on brightness, but not on detail.
    private static bool FollowsDetail(Span<Patch> patches, double harmless)
    {
        patches.Sort((one, other) => one.Level.CompareTo(other.Level));
        int groups = patches.Length / Group, following = 0;
        for (int i = 0; i < groups; i++)
        {
            Span<Patch> alike = patches.Slice(i * Group, Group);
            alike.Sort((one, other) => one.Detail.CompareTo(other.Detail));
            Span<Patch> calm = alike[..(Group / 3)], busy = alike[^(Group / 3)..];
            double noise = Median(calm, patch => patch.Power), removed = Median(busy, patch => patch.Power);
            double least = Math.Max(harmless, HarmlessShare * Median(busy, patch => patch.Detail));
            following += removed > MostPowerOnDetail * noise && removed - noise > least ? 1 : 0;
        }

        return following > 1 && following > groups / 2;
    }

    // Zeros are no clipping where a count is a photon, and rounding then takes the faint light.
    private static Sign? ShiftIn(Span<Patch> patches, SampleType samples)
    {
        bool isSlight = samples != SampleType.Float && Mean(patches, patch => patch.Mean) is > 0 and < 0.5;
        patches.Sort((one, other) => one.Clipped.CompareTo(other.Clipped));
        int whole = 0;
        while (whole < patches.Length && (isSlight || patches[whole].Clipped < MostClipped))
        {
            whole++;
        }

        return whole < Group || !IsShifted(patches[..whole]) ? null : isSlight ? Sign.Rounding : Sign.Shift;
    }

    // Impulses move only the full mean, and skewed noise only that of the common changes.
    private static bool IsShifted(Span<Patch> patches)
    {
        double most = Math.Max(
            MostShift * Rms(patches), MostLevelShift * Math.Sqrt(Mean(patches, patch => patch.Detail)));
        int side = Side(patches, patch => patch.Mean, most);
        return side != 0 && Side(patches, patch => patch.CommonMean, most / 3) == side;
    }

    private static double Rms(Span<Patch> patches) => Math.Sqrt(Mean(patches, patch => patch.MeanSquare));

    /// <summary>The sign of a measure's mean, where that is surely beyond <paramref name="most"/>; or 0.</summary>
    private static int Side(Span<Patch> patches, Func<Patch, float> measure, double most)
    {
        double sum = 0, squares = 0;
        foreach (Patch patch in patches)
        {
            double value = measure(patch);
            sum += value;
            squares += value * value;
        }

        double error = Math.Sqrt(Math.Max(squares - sum * sum / patches.Length, 0));
        return Math.Abs(sum) > Math.Max(most * patches.Length, Certain * error) ? Math.Sign(sum) : 0;
    }

    private static double Mean(Span<Patch> patches, Func<Patch, float> measure)
    {
        double sum = 0;
        foreach (Patch patch in patches)
        {
            sum += measure(patch);
        }

        return sum / patches.Length;
    }

    private static double Median(Span<Patch> patches, Func<Patch, float> measure)
    {
        Span<float> values = stackalloc float[patches.Length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = measure(patches[i]);
        }

        values.Sort();
        return values[values.Length / 2];
    }
}
