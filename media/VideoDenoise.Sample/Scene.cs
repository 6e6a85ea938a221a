namespace VideoDenoise.Sample;

internal readonly record struct Lamp(Vector3 Centre, float Radius, Vector3 Light);

/// <summary>
/// A table at night, <paramref name="time"/> seconds in: the camera slides, balls roll and bounce, and a wheel turns.
/// </summary>
internal sealed class Scene(float time)
{
    private const float Wall = 2.6f;
    private const float BallRadius = 0.24f;

    private static readonly (Lettering Title, Vector3 Cloth, float Width, float Height)[] Books =
    [
        (new("OPTICS"), new(0.45f, 0.05f, 0.04f), 0.26f, 1.25f),
        (new("FLUID MOTION"), new(0.04f, 0.14f, 0.36f), 0.2f, 1.1f),
        (new("PHOTONS"), new(0.05f, 0.26f, 0.12f), 0.3f, 1.32f),
        (new("SHOCK WAVES"), new(0.3f, 0.16f, 0.06f), 0.18f, 1.02f),
        (new("SIGNALS"), new(0.2f, 0.06f, 0.26f), 0.24f, 1.16f),
    ];

    private static readonly (Lettering Number, Vector3 Colour, bool Striped, Vector2 Start, Vector2 Velocity,
        float Bounce)[] Balls =
    [
        (new(" 9 "), new(0.9f, 0.6f, 0.02f), true, new(-1.25f, -0.35f), new(0.55f, 0.05f), 0),
        (new(" 3 "), new(0.75f, 0.03f, 0.02f), false, new(1.15f, -0.2f), new(-0.12f, -0.1f), 0),
        (new(" 2 "), new(0.03f, 0.12f, 0.7f), false, new(1.2f, 0.75f), new(-0.95f, -0.1f), 0),
        (new(" 8 "), new(0.015f), false, new(-1.35f, 0.55f), Vector2.Zero, 0),
        (new("14"), new(0.02f, 0.42f, 0.14f), true, new(-0.6f, 1.3f), new(0.9f, 0), 0.75f),
    ];

    public static Vector3 Ambient { get; } = new(0.03f, 0.04f, 0.07f);

    public static Lamp[] Lamps { get; } =
    [
        new(new(2.15f, 0.75f, 1.5f), 0.3f, new(3f, 1.8f, 0.8f)),
        new(new(-1.6f, 3, -1.6f), 0.25f, new(4.5f, 4.8f, 6)),
    ];

    public Vector3 Eye { get; } = new(-0.25f + 0.22f * time, 1.25f + 0.02f * Sin(3 * time), -3.75f + 0.06f * time);

    public Vector3 Target { get; } = new(-0.05f + 0.06f * time, 0.66f, 1.5f);

    public Shape[] Shapes { get; } =
    [
        new Box(new(-9, -1, -5), new(9, 0, Wall), point => Paints.Planks(new(point.X, point.Z))),
        new Box(new(-9, 0, Wall), new(9, 6, Wall + 1), point => Paints.Wall(new(point.X, point.Y), time)),
        new Ball(Lamps[0].Centre, Lamps[0].Radius, Paints.Globe),
        new Box(Lamps[0].Centre + new Vector3(-0.13f, -0.75f, -0.13f),
            Lamps[0].Centre + new Vector3(0.13f, -0.28f, 0.13f), Paints.Marble),
        .. Books.Select((_, i) => Book(i)),
        .. Balls.Select((_, i) => RollingBall(i, time)),
    ];

    private static Box Book(int index)
    {
        (Lettering title, Vector3 cloth, float width, float height) = Books[index];
        Vector3 low = new(-2.55f + Books.Take(index).Sum(book => book.Width + 0.015f), 0, 1.6f + 0.04f * (index % 3)),
            size = new(width, height, 0.85f);
        return new(low, low + size, point => Paints.Book(point - low, size, cloth, title));
    }

    private static Ball RollingBall(int index, float time)
    {
        (Lettering number, Vector3 colour, bool striped, Vector2 start, Vector2 velocity, float bounce) = Balls[index];
        Vector2 at = start + velocity * time;
        float phase = (1.3f * time + 0.2f) % 1;

        // Each shows its number a second in.
        Vector3 axis = Vector3.Normalize(new(velocity.Y, 1e-6f, -velocity.X));
        var unroll = Quaternion.CreateFromAxisAngle(axis, (1 - time) * velocity.Length() / BallRadius);
        return new(
            new(at.X, BallRadius + 4 * bounce * phase * (1 - phase), at.Y),
            BallRadius,
            way => Paints.PoolBall(Vector3.Transform(way, unroll), colour, striped, number));
    }
}
