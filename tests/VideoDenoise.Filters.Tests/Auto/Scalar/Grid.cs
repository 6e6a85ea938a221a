using VideoDenoise.Filters.Auto.Gates;
using VideoDenoise.Filters.Auto.Measuring;
using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Tests.Auto.Scalar;

/// <summary>A whole picture or map. Past an edge it continues as its mirror image, edge sample included.</summary>
internal sealed unsafe class Grid
{
    private readonly float[] _values;

    public Grid(int width, int height, Func<int, int, float> value)
    {
        (Width, Height, _values) = (width, height, new float[width * height]);
        for (int i = 0; i < _values.Length; i++)
        {
            _values[i] = value(i % width, i / width);
        }
    }

    public int Width { get; }

    public int Height { get; }

    public float this[int x, int y] => _values[Mirror(y, Height) * Width + Mirror(x, Width)];

    public Grid Near => Filtered([1, 2, 1]);

    public Grid Wide => Filtered([1, 2, 2, 2, 1]);

    public Grid Half => Filtered([1, 1], step: 2);

    public Grid Squared => this * this;

    public static Grid operator +(Grid a, Grid b) => new(a.Width, a.Height, (x, y) => a[x, y] + b[x, y]);

    public static Grid operator -(Grid a, Grid b) => new(a.Width, a.Height, (x, y) => a[x, y] - b[x, y]);

    public static Grid operator *(Grid a, Grid b) => new(a.Width, a.Height, (x, y) => a[x, y] * b[x, y]);

    public static Grid operator /(Grid a, Grid b) => new(a.Width, a.Height, (x, y) => a[x, y] / b[x, y]);

    public static Grid operator *(Grid a, float factor) => a.Select(value => value * factor);

    public static Grid operator +(Grid a, float term) => a.Select(value => value + term);

    public static Grid operator -(float from, Grid a) => a.Select(value => from - value);

    public static Grid Of(Maps maps, int map) => new(maps.Columns, maps.Rows, (x, y) => maps[y, map][x]);

    public static Grid[] Of(Maps maps, int first, int count) => [.. Enumerable.Range(first, count).Select(map => Of(maps, map))];

    /// <summary>As far as its cells reach.</summary>
    public static Grid Of(ReadOnlySurface surface) =>
        new(Tile.Cell * Tile.Cells(surface.Width), Tile.Cell * Tile.Cells(surface.Height), (x, y) => surface[x, y]);

    public static float Log2(float value) => BitConverter.SingleToInt32Bits(value) / (float)(1 << 23) - 127;

    public static float Exp2(float value) => BitConverter.Int32BitsToSingle((int)((Math.Clamp(value, -20, 20) + 127) * (1 << 23)));

    public static float Sigmoid(float value) => 1 / (1 + Exp2(-value));

    /// <summary>A gate's outputs for one cell.</summary>
    public static float[] Gate(GateWeights gate, IEnumerable<float> features, NoiseModel noise)
    {
        static float[] Layer(float[] matrix, float[] inputs) =>
            [.. matrix.Chunk(inputs.Length).Select(row => row.Zip(inputs, (weight, input) => weight * input).Sum())];
        return Layer(gate.Second, [.. Layer(gate.First, [.. features, .. noise.Conditions, 1]).Select(unit => MathF.Max(unit, 0)), 1]);
    }

    public static Grid[] Gate(GateWeights gate, Grid[] features, NoiseModel noise)
    {
        (int width, int height) = (features[0].Width, features[0].Height);
        float[][] cells = [.. Enumerable.Range(0, width * height)
            .Select(i => Gate(gate, features.Select(feature => feature[i % width, i / width]), noise))];
        return [.. Enumerable.Range(0, gate.Outputs).Select(i => new Grid(width, height, (x, y) => cells[y * width + x][i]))];
    }

    public Grid Select(Func<float, float> change) => new(Width, Height, (x, y) => change(this[x, y]));

    public Grid Log(float floor, float scale = 1, float offset = 0) => Select(value => scale * Log2(value + floor) + offset);

    public Grid Within(float limit) => Select(value => Math.Clamp(value, -limit, limit));

    /// <summary>A weighted mean both ways, centred on each run of <paramref name="step"/> samples.</summary>
    public Grid Filtered(float[] taps, int step = 1) => Across(taps, step).Down(taps, step);

    public Grid Across(float[] taps, int step) => new(Width / step, Height, (x, y) =>
        taps.Select((tap, i) => tap * this[step * x + i - (taps.Length - step) / 2, y]).Sum() / taps.Sum());

    public Grid Down(float[] taps, int step) => Transposed().Across(taps, step).Transposed();

    /// <summary>Bilinearly.</summary>
    public Grid Enlarged(int across, int down) => new Grid(Width * across, Height, (x, y) => Between(x, across, i => this[i, y]))
        is var wide ? new(wide.Width, Height * down, (x, y) => Between(y, down, i => wide[x, i])) : wide;

    public Grid Repeated(int factor) => new(Width * factor, Height * factor, (x, y) => this[x / factor, y / factor]);

    /// <summary>Over squares of <paramref name="side"/>, <paramref name="step"/> apart.</summary>
    public Grid Greatest(int side, int step) => new(Width / step, Height / step, (x, y) => Enumerable.Range(0, side * side)
        .Max(i => this[step * x + i % side - (side - step) / 2, step * y + i / side - (side - step) / 2]));

    private static int Mirror(int index, int length) =>
        ((index % (2 * length) + 2 * length) % (2 * length)) is var folded && folded < length ? folded : 2 * length - 1 - folded;

    private static float Between(int index, int factor, Func<int, float> value)
    {
        float place = (index + 0.5f) / factor - 0.5f, before = MathF.Floor(place);
        return float.Lerp(value((int)before), value((int)before + 1), place - before);
    }

    private Grid Transposed() => new(Height, Width, (x, y) => this[y, x]);
}
