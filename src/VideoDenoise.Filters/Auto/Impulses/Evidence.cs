namespace VideoDenoise.Filters.Auto.Impulses;

/// <summary>
/// How well pixels can be predicted, for the last five rows. Each row has several lines of floats. Errors are
/// absolute, so that impulses not yet found hide one another less, and times the pixel's trust. That is zero
/// outside the picture.
/// </summary>
internal readonly unsafe struct Evidence(float* memory, int width, int channels)
{
    /// <summary>How many pixels on each side bear witness.</summary>
    public const int Reach = 2;

    /// <summary>The first lines: each predictor's error, summed over the channels.</summary>
    public const int Across = 0, Down = 1, Round = 2, Recalled = 3;

    public const int Trust = 4;

    /// <summary>A <see cref="Trial"/> loads eight pixels at once, and so this far past a row's end.</summary>
    public const int Overhang = 8 - Reach - 1;

    /// <summary>The most that a line is written past either end of its row, and a whole cache line.</summary>
    public const int Margin = 32;

    private const int Rows = 2 * Reach + 1;

    public nint Pitch { get; } = PitchFor(width);

    /// <summary>A line to work in.</summary>
    public float* Spare => Nearby(channels);

    private int Lines => Trust + 1 + 2 * channels;

    public float* this[int y, int line] => memory + Margin + ((uint)(y + Rows) % Rows * Lines + line) * Pitch;

    /// <summary>The line of a channel's own error, about the mean of the round and the recalled guess.</summary>
    public static int Miss(int channel) => Trust + 1 + channel;

    /// <summary>The line of the past's part in a channel's recalled guess.</summary>
    public int Memory(int channel) => Miss(channels + channel);

    public static nint Floats(int width, int channels) =>
        (Rows * (Trust + 1 + 2 * channels) + channels + 1) * PitchFor(width);

    /// <summary>For the row last marked, the spread of a channel's miss around each pixel.</summary>
    public float* Nearby(int channel) => memory + Margin + (Rows * Lines + channel) * Pitch;

    public void Clear(int y) => new Span<float>(this[y, 0] - Margin, Lines * (int)Pitch).Clear();

    /// <summary>Lets pixels that were trusted until now count for as much as they still are.</summary>
    [MethodImpl(Jit.Hot)]
    public void Discount(int y, ReadOnlySpan<Suspect> suspects)
    {
        float* row = this[y, 0];
        nint pitch = Pitch;
        foreach (ref readonly Suspect suspect in suspects)
        {
            for (nint line = 0; line <= Trust + channels; line++)
            {
                row[line * pitch + suspect.X] *= suspect.Trust;
            }
        }
    }

    // An odd number of cache lines keeps a column from falling into one cache set.
    private static nint PitchFor(int width) => (width + 2 * Margin + 15) / 16 * 16 | 16;
}
