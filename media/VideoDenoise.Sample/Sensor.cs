using VideoDenoise.Filters;
using VideoDenoise.Filters.Noise;
using VideoDenoise.Filters.Pictures;
using VideoDenoise.Filters.Stripes;

namespace VideoDenoise.Sample;

/// <summary>
/// A Bayer sensor short of light. Only its noise is demosaiced, so that noise is all that parts the twins.
/// </summary>
internal sealed class Sensor : IDisposable
{
    private const string Model = "lowlight:gamma=1:electrons=85:read=0.45:row=0.08:hot=0.0002";
    private const int White = ushort.MaxValue;

    private readonly StripeWorkers _workers = new(1);
    private readonly IFilter _noise;
    private readonly BilinearDemosaicer _demosaicer;
    private readonly PictureBuffer _mosaic;
    private readonly PictureBuffer _noisyMosaic;
    private readonly PictureBuffer _rgb;
    private readonly PictureBuffer _noisyRgb;

    public Sensor(int width, int height)
    {
        FrameFormat format = new(width, height, Layout.Bayer, 16) { Pattern = BayerPattern.Rggb };
        _noise = new NoiseChain(Model, seed: 1).Build(new(format, _workers)).Single();
        _demosaicer = new(format);
        _mosaic = new(format);
        _noisyMosaic = new(format);
        _rgb = new(_demosaicer.RgbFormat);
        _noisyRgb = new(_demosaicer.RgbFormat);
    }

    public Vector3[] Expose(Vector3[] light)
    {
        int width = _mosaic.Picture.Format.Width;
        for (int i = 0; i < light.Length; i++)
        {
            (int y, int x) = Math.DivRem(i, width);
            _mosaic.Picture.Set(0, x, y, (int)(White * Min(light[i][x % 2 + y % 2], 1)));
        }

        _noise.Apply(_mosaic.Picture, _noisyMosaic.Picture, []);
        _demosaicer.ToRgb(_mosaic.Picture, _rgb.Picture);
        _demosaicer.ToRgb(_noisyMosaic.Picture, _noisyRgb.Picture);
        return [.. light.Select((pixel, i) => pixel + new Vector3(Noise(0, i), Noise(1, i), Noise(2, i)) / White)];

        int Noise(int plane, int i) =>
            _noisyRgb.Picture.Get(plane, i % width, i / width) - _rgb.Picture.Get(plane, i % width, i / width);
    }

    public void Dispose() =>
        Array.ForEach<IDisposable>([_noise, _demosaicer, _mosaic, _noisyMosaic, _rgb, _noisyRgb, _workers],
            part => part.Dispose());
}
