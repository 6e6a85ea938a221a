namespace VideoDenoise.Formats.Imaging;

/// <summary>Views pictures whose rows and planes follow one another without gaps, as those of frames do.</summary>
internal static unsafe class Gapless
{
    public static Span<byte> GaplessBytes(this Picture picture) =>
        new(picture[0].Pointer<byte>(0), (int)picture.Format.ByteCount);

    public static Span<byte> GaplessBytes(this Picture picture, int plane) =>
        new(picture[plane].Pointer<byte>(0),
            picture[plane].Width * picture[plane].Height * picture.Format.BytesPerSample);
}
