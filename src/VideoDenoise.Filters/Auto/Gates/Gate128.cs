using VideoDenoise.Filters.Auto.Planes;
using static VideoDenoise.Filters.Auto.Planes.Lanes128;
using Floats = System.Runtime.Intrinsics.Vector128<float>;

namespace VideoDenoise.Filters.Auto.Gates;

/// <summary>Runs a gate on two vectors of cells at a time, for one thread. That keeps eight sums in flight.</summary>
internal sealed unsafe class Gate128
{
    private const int Group = 4;

    private readonly GateWeights _weights;
    private readonly int _features, _outputs;

    // For each group of units, their biases and then their weights for each input.
    private readonly float* _first, _second;
    private readonly Floats* _inputs, _hidden, _results;

    public Gate128(Workspace space, GateWeights weights)
    {
        (_weights, _features, _outputs) = (weights, weights.Features, (weights.Outputs + Group - 1) / Group * Group);
        _first = Pack(space, weights.First, weights.Hidden, _features);
        _second = Pack(space, weights.Second, weights.Outputs, weights.Hidden);
        _inputs = (Floats*)space.NewFloats(2 * Lanes * (_features + weights.Hidden + _outputs));
        _hidden = _inputs + 2 * _features;
        _results = _hidden + 2 * weights.Hidden;
    }

    /// <summary>The features of the first or the second vector.</summary>
    public Slots128 Inputs(int half) => new(_inputs + half);

    public Slots128 Outputs(int half) => new(_results + half);

    /// <summary>Folds the inputs that hold for a whole frame into the biases.</summary>
    public void Condition(float[] conditions)
    {
        for (int unit = 0, width = _features + conditions.Length + 1; unit < _weights.Hidden; unit++)
        {
            float bias = _weights.First[(unit + 1) * width - 1];
            for (int i = 0; i < conditions.Length; i++)
            {
                bias += _weights.First[unit * width + _features + i] * conditions[i];
            }

            _first[unit / Group * Group * (_features + 1) + unit % Group] = bias;
        }
    }

    [MethodImpl(Jit.Inline)]
    public void Run()
    {
        Layer(_first, _inputs, _features, _hidden, _weights.Hidden, least: 0);
        Layer(_second, _hidden, _weights.Hidden, _results, _outputs, least: float.MinValue);
    }

    private static float* Pack(Workspace space, float[] matrix, int units, int inputs)
    {
        float* packed = space.NewFloats((units + Group) * (inputs + 1));
        for (int unit = 0, width = matrix.Length / units; unit < units; unit++)
        {
            float* own = packed + unit / Group * Group * (inputs + 1) + unit % Group;
            own[0] = matrix[(unit + 1) * width - 1];
            for (int i = 0; i < inputs; i++)
            {
                own[Group * (i + 1)] = matrix[unit * width + i];
            }
        }

        return packed;
    }

    [MethodImpl(Jit.Hot)]
    private static void Layer(float* weights, Floats* inputs, nint count, Floats* outputs, nint units, float least)
    {
        Floats floor = All(least);
        for (Floats* last = outputs + 2 * units, end = inputs + 2 * count; outputs < last; outputs += 2 * Group)
        {
            Floats a = All(weights[0]), b = All(weights[1]), c = All(weights[2]), d = All(weights[3]);
            Floats e = a, f = b, g = c, h = d;
            weights += Group;
            for (Floats* input = inputs; input < end; input += 2, weights += Group)
            {
                Floats first = input[0], second = input[1], weight = All(weights[0]);
                a = Mad(first, weight, a);
                e = Mad(second, weight, e);
                weight = All(weights[1]);
                b = Mad(first, weight, b);
                f = Mad(second, weight, f);
                weight = All(weights[2]);
                c = Mad(first, weight, c);
                g = Mad(second, weight, g);
                weight = All(weights[3]);
                d = Mad(first, weight, d);
                h = Mad(second, weight, h);
            }

            new VectorQuad128(Max(a, floor), Max(e, floor), Max(b, floor), Max(f, floor)).Store((float*)outputs, Lanes);
            new VectorQuad128(Max(c, floor), Max(g, floor), Max(d, floor), Max(h, floor)).Store((float*)(outputs + 4), Lanes);
        }
    }
}

/// <summary>One vector's inputs or outputs, by their numbers.</summary>
internal readonly unsafe struct Slots128(Floats* first)
{
    public ref Floats this[nint index]
    {
        [MethodImpl(Jit.Inline)]
        get => ref first[2 * index];
    }
}
