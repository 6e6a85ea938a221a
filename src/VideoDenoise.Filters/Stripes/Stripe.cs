namespace VideoDenoise.Filters.Stripes;

/// <summary>
/// One worker's share of a pass: the items (rows, tiles or channels) from <paramref name="First"/> up to, but not
/// including, <paramref name="End"/>. <c>foreach</c> gives them in order.
/// </summary>
internal readonly record struct Stripe(int First, int End, Scratch Scratch)
{
    public Enumerator GetEnumerator() => new(First, End);

    public struct Enumerator(int first, int end)
    {
        public int Current { get; private set; } = first - 1;

        public bool MoveNext() => ++Current < end;
    }
}
