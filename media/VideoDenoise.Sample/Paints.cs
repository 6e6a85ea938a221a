namespace VideoDenoise.Sample;

/// <summary>The scene's textures.</summary>
internal static class Paints
{
    private static readonly Vector3 Ivory = new(0.85f, 0.8f, 0.66f);
    private static readonly Vector3 Gold = new(0.95f, 0.7f, 0.25f);
    private static readonly Lettering Neon = new("Night shift", script: true);
    private static readonly Lettering Halo = new("Night shift", script: true, blur: 22);

    public static Surface Planks(Vector2 at)
    {
        // The planks run at an angle to the camera.
        Vector2 p = new(0.35f * at.X + 0.94f * at.Y, (0.94f * at.X - 0.35f * at.Y) / 0.55f);
        float plank = Floor(p.Y), along = p.X + 31 * Hash(plank, 0);
        float rings = Fraction(9 * Clouds(new(0.22f * along, 0.9f * p.Y)) + 4 * p.Y),
            fibres = Clouds(new(2.5f * along, 38 * p.Y));
        Vector3 wood = Vector3.Lerp(new(0.5f, 0.28f, 0.12f), new(0.2f, 0.085f, 0.03f), rings * rings) * (0.45f + fibres)
            * (0.7f + 0.5f * Hash(plank, 1));
        return Fraction(p.Y) < 0.025f ? new(wood / 8) : new(wood, Gloss: 0.45f);
    }

    public static Surface Wall(Vector2 at, float time)
    {
        Vector2 fromHub = at - new Vector2(1.2f, 1.5f), inSign = new((at.X + 2.2f) / 2.9f, (2.45f - at.Y) / 1.25f);
        Vector3 colour = fromHub.Length() < 0.62f
            ? Wheel(fromHub / 0.62f, time)
            : Bricks(at) * Math.Clamp(fromHub.Length() * 6 - 3.3f, 0, 1);
        return new(colour,
            Glow: new Vector3(0.12f, 0.8f, 1) * (3 * Neon.At(inSign) * Vector3.One + 14 * Halo.At(inSign) * colour));
    }

    public static Surface Globe(Vector3 way) =>
        new(
            default, Glow: new Vector3(3, 1.7f, 0.6f) * (0.25f + way.Z * way.Z)
                * (Fraction(7 * Asin(Math.Clamp(way.Y, -1, 1))) < 0.2f ? 0.4f : 1));

    public static Surface Marble(Vector3 point) =>
        new(Ivory * Sqrt(Abs(Sin(9 * point.Y + 14 * Clouds(5 * new Vector2(point.X + point.Z, point.Y))))),
            Gloss: 0.5f);

    public static Surface Book(Vector3 at, Vector3 size, Vector3 cloth, Lettering title)
    {
        float across = at.X / size.X, down = 1 - at.Y / size.Y;
        if (at.Z > 0.01f)
        {
            return new(down < 0.001f && Abs(across - 0.5f) < 0.42f ? Ivory * (0.7f + 0.3f * Sin(300 * at.X)) : cloth);
        }

        float gilt = Abs(down - 0.5f) is (> 0.4f and < 0.412f) or (> 0.43f and < 0.442f)
            ? 1
            : title.At(new((down - 0.08f) / 0.84f, 1 - across));
        return new(
            Vector3.Lerp(cloth * (0.6f + 0.8f * Clouds(40 * new Vector2(at.X, at.Y))), Gold, gilt)
                * (0.45f + 0.55f * Sin(PI * across)));
    }

    public static Surface PoolBall(Vector3 way, Vector3 colour, bool striped, Lettering number) => new(
        Abs(way.Z) > 0.87f ? Ivory * (1 - number.At(new(0.5f - 0.85f * way.X * Sign(way.Z), 0.5f - 0.85f * way.Y)))
            : striped && Abs(way.Y) > 0.56f ? Ivory
            : colour,
        Gloss: 1);

    // A Siemens star, whose spokes grow finer towards the hub.
    private static Vector3 Wheel(Vector2 at, float time) => at.Length() switch
    {
        < 0.08f or > 0.94f => Gold * 0.6f,
        var radius =>
            Sin(18 * (Atan2(at.Y, at.X) + 0.5f * time)) > 0
                ? Ivory
                : radius > 0.8f ? new(0.5f, 0.03f, 0.02f) : new(0.03f),
    };

    private static Vector3 Bricks(Vector2 at)
    {
        float course = Floor(at.Y / 0.2f);
        Vector2 p = new(at.X / 0.52f + course / 2, at.Y / 0.2f);
        float edge = Min(0.52f * (0.5f - Abs(Fraction(p.X) - 0.5f)), 0.2f * (0.5f - Abs(Fraction(p.Y) - 0.5f)))
            + 0.016f * (Clouds(14 * at) - 0.5f);
        float relief = 1 + 2.2f * (Clouds(16 * at) - Clouds(16 * at + new Vector2(0, 0.2f)));
        Vector3 clay = Vector3.Lerp(new(0.42f, 0.15f, 0.08f), new(0.17f, 0.09f, 0.08f), Hash(Floor(p.X), course))
            * (0.5f + Clouds(4 * at));
        return relief * (edge > 0.013f ? clay : new Vector3(0.4f, 0.37f, 0.32f) * (Fraction(p.Y) > 0.9f ? 0.35f : 1));
    }

    // Four octaves of smooth noise, from 0 to 1.
    private static float Clouds(Vector2 at) =>
        (8 * Smooth(at) + 4 * Smooth(2.1f * at) + 2 * Smooth(4.3f * at) + Smooth(8.7f * at)) / 15;

    private static float Smooth(Vector2 at)
    {
        float x = Floor(at.X), y = Floor(at.Y);
        Vector2 t = at - new Vector2(x, y);
        t = t * t * (new Vector2(3) - 2 * t);
        return float.Lerp(float.Lerp(Hash(x, y), Hash(x + 1, y), t.X),
            float.Lerp(Hash(x, y + 1), Hash(x + 1, y + 1), t.X), t.Y);
    }

    private static float Hash(float x, float y) =>
        (float)new Filters.Noise.RandomStream((ulong)((long)x * 7919 + (long)y * 104729)).Uniform();

    private static float Fraction(float value) => value - Floor(value);
}
