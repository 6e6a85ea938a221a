namespace VideoDenoise.Sample;

/// <summary>
/// A ray tracer with soft shadows and one reflection. It draws no random number, so the clean twin has no noise.
/// </summary>
internal sealed class Tracer(Scene scene)
{
    private const int Side = 3;
    private const float Skin = 1e-3f;
    private const float Focal = 0.98f;

    /// <summary>Linear light, row by row, where 1 is white.</summary>
    public Vector3[] Render(int width, int height)
    {
        Vector3 ahead = Vector3.Normalize(scene.Target - scene.Eye);
        Vector3 right = Vector3.Normalize(Vector3.Cross(Vector3.UnitY, ahead)), up = Vector3.Cross(ahead, right);
        var pixels = new Vector3[width * height];
        Parallel.For(0, pixels.Length, i =>
        {
            Vector3 sum = default;
            for (int sample = 0; sample < Side * Side; sample++)
            {
                // Each of a pixel's samples also looks to another part of the lamps.
                float u = (sample % Side + 0.5f) / Side, v = (sample / Side + 0.5f) / Side;
                Vector3 way = Focal * width * ahead + (i % width + u - width / 2f) * right
                    + (height / 2f - i / width - v) * up;
                Vector3 light = Trace(new(scene.Eye, Vector3.Normalize(way)),
                    new(u - 0.5f, v - 0.5f, (sample * 4 % 9 - 4) / 9f), reflects: true);
                sum += Vector3.One - Vector3.Exp(-light);
            }

            pixels[i] = sum / (Side * Side);
        });
        return pixels;
    }

    private Vector3 Trace(Ray ray, Vector3 lampOffset, bool reflects)
    {
        if (Nearest(ray, float.PositiveInfinity) is not ({ } shape, var distance))
        {
            return Scene.Ambient / 8;
        }

        Vector3 point = ray.From + distance * ray.Way, normal = shape.Normal(point),
            mirrored = Vector3.Reflect(ray.Way, normal);
        Surface surface = shape.SurfaceAt(point);
        point += Skin * normal;
        Vector3 light = surface.Glow + surface.Colour * Scene.Ambient * (1 + 0.4f * normal.Y);
        foreach (Lamp lamp in Scene.Lamps)
        {
            Vector3 toLamp = lamp.Centre + lamp.Radius * lampOffset - point, way = Vector3.Normalize(toLamp);
            float facing = Vector3.Dot(normal, way);
            if (facing > 0 && Nearest(new(point, way), toLamp.Length() - 2 * lamp.Radius).Shape is null)
            {
                float highlight = 8 * surface.Gloss * Pow(Max(Vector3.Dot(mirrored, way), 0), 150);
                light += lamp.Light * (surface.Colour * facing + new Vector3(highlight))
                    / (0.5f + toLamp.LengthSquared());
            }
        }

        float fresnel = 0.06f + 0.94f * Pow(1 + Vector3.Dot(normal, ray.Way), 5);
        return reflects && surface.Gloss > 0
            ? light + surface.Gloss * fresnel * Trace(new(point, mirrored), lampOffset, reflects: false)
            : light;
    }

    private (Shape? Shape, float Distance) Nearest(Ray ray, float limit)
    {
        Shape? nearest = null;
        foreach (Shape shape in scene.Shapes)
        {
            float distance = shape.Distance(ray);
            (nearest, limit) = distance > 0 && distance < limit ? (shape, distance) : (nearest, limit);
        }

        return (nearest, limit);
    }
}
