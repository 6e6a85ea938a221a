namespace VideoDenoise.Filters.Auto.Gates;

/// <summary>
/// A network of one hidden layer, which reads a cell's features and sets its gains. It draws no pixel.
/// <code>outputs = Second (relu(First (features, conditions, 1)), 1)</code>
/// </summary>
/// <param name="Hidden">A multiple of four.</param>
/// <param name="First">A row for each hidden unit.</param>
/// <param name="Second">A row for each output.</param>
internal sealed record GateWeights(int Hidden, float[] First, float[] Second)
{
    /// <summary>How many of the inputs hold for a whole frame.</summary>
    public const int Conditions = 6;

    public int Features => First.Length / Hidden - Conditions - 1;

    public int Outputs => Second.Length / (Hidden + 1);
}
