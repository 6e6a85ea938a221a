using VideoDenoise.Filters.Auto.Planes;

namespace VideoDenoise.Filters.Auto.Spectral;

/// <summary>
/// The transform of one frame of a box, across and down: a Fourier transform under a sine taper, at the frequencies
/// halfway between the usual ones. Rows 2k and 2k + 1 of its matrix are the cosine and the sine of frequency k. The
/// first cosine is the taper itself, so the first coefficient is the box's mean, and a flat box has no other.
/// A box's place has a fraction, its <em>phase</em>, which moves the taper and the waves. So no sample is interpolated.
/// </summary>
internal sealed unsafe class BoxBasis
{
    /// <summary>The floats from one row of any matrix to the next, and the greatest side.</summary>
    public const int Pitch = 16;

    public const int Area = Pitch * Pitch, PhaseBits = 3, Phases = 1 << PhaseBits;

    private const int Table = 2 * Area + Pitch;

    private readonly float* _tables;

    public BoxBasis(int side, Arena memory)
    {
        Side = side;
        _tables = memory.Take(Phases * Table);
        for (int phase = 0; phase < Phases; phase++)
        {
            for (int n = 0; n < side; n++)
            {
                double place = n - (side - 1) / 2.0 - (double)(phase - Phases / 2) / Phases;
                double taper = double.CosPi(place / side);
                Weights(phase)[n] = (float)(taper * taper);
                for (int k = 0; k < side; k++)
                {
                    (double sine, double cosine) = double.SinCosPi((k | 1) * place / side);
                    Matrix(phase)[k * Pitch + n] = Transposed(phase)[n * Pitch + k] =
                        (float)(Math.Sqrt(2.0 / side) * taper * (k % 2 == 0 ? cosine : sine));
                }
            }
        }
    }

    public int Side { get; }

    /// <summary>The power that white noise of variance one leaves in the first coefficient.</summary>
    public static float NoiseOfMean => 9 / 16f;

    /// <summary>Splits a coordinate of a <see cref="Place"/> into the box's first pixel and its phase.</summary>
    [MethodImpl(Jit.Inline)]
    public (int First, int Phase) Locate(int centre) =>
        (((centre + Phases / 2) >> PhaseBits) - (Side >> 1), (centre + Phases / 2) & (Phases - 1));

    public float* Matrix(int phase) => _tables + phase * Table;

    public float* Transposed(int phase) => Matrix(phase) + Area;

    /// <summary>The square of the taper.</summary>
    public float* Weights(int phase) => Matrix(phase) + 2 * Area;
}
