namespace VideoDenoise.Filters.Auto.Impulses;

/// <summary>
/// Mends a band of rows in place, while it is in the cache. It reads four rows past each end, so the bands beside it
/// must be left alone meanwhile.
/// </summary>
internal readonly unsafe struct BandLook(ISieve sieve, Suspects suspects, int band)
{
    /// <summary>Fixed, so that the result does not depend on the number of threads.</summary>
    public const int Rows = 24;

    private int First => band * Rows;

    private int End => Math.Min(First + Rows, suspects.Height);

    private int MarkWords => (suspects.Width + 63) / 64;

    /// <summary>Takes out what plainly stands alone.</summary>
    [MethodImpl(Jit.Hot)]
    public void Screen(Scratch scratch)
    {
        ulong* marks = scratch.Take<ulong>(MarkWords);
        new Span<ulong>(marks, MarkWords).Clear();
        for (int y = First; y < End; y++)
        {
            sieve.Screen(suspects, y, marks);
            suspects.Clear(y);
            suspects.Add(y, new(marks, MarkWords));
        }

        // Mending a row before the next is screened would eat along a thin line.
        for (int y = First; y < End; y++)
        {
            Trial.Presume(suspects, y);
        }
    }

    /// <summary>Finds more suspects, and tries them all.</summary>
    [MethodImpl(Jit.Hot)]
    public void Try<TChannels>(Scratch scratch) where TChannels : ICount
    {
        nint floats = Evidence.Floats(suspects.Width, TChannels.Value);
        long bytes = floats * sizeof(float) + MarkWords * sizeof(ulong) + (long)Rows * suspects.Width * sizeof(Trial);
        float* memory = (float*)scratch.Take<byte>(bytes);
        Evidence evidence = new(memory, suspects.Width, TChannels.Value);
        ulong* marks = (ulong*)(memory + floats);
        new Span<ulong>(marks, MarkWords).Clear();
        Trial* trials = (Trial*)(marks + MarkWords), next = trials;
        for (int y = First - 2 * Evidence.Reach; y < End; y++)
        {
            Gather(y + Evidence.Reach, evidence);
            if (y >= First)
            {
                sieve.MarkUnusual(suspects, y, evidence, marks);
                int known = suspects[y].Length;
                suspects.Add(y, new(marks, MarkWords));
                Trial.Open<TChannels>(suspects, y, evidence, next);
                Trial.Judge<TChannels>(suspects, y, next);
                evidence.Discount(y, suspects[y][known..]);
                next += suspects[y].Length;
            }
        }

        // Suspects that touch were guessed from one another's first guesses.
        for (int y = First; y < End; y++)
        {
            Trial.Judge<TChannels>(suspects, y, trials);
            trials += suspects[y].Length;
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Gather(int y, in Evidence evidence)
    {
        if (y < 0 || y >= suspects.Height)
        {
            evidence.Clear(y);
            return;
        }

        float* trust = evidence[y, Evidence.Trust];
        new Span<float>(trust - Evidence.Margin, Evidence.Margin).Clear();
        new Span<float>(trust, suspects.Width).Fill(1);
        new Span<float>(trust + suspects.Width, Evidence.Margin).Clear();
        foreach (ref Suspect suspect in suspects[y])
        {
            trust[suspect.X] = suspect.Trust;
        }

        sieve.Predict(suspects, y, evidence);
    }
}
