namespace VideoDenoise.Sample;

internal readonly record struct Ray(Vector3 From, Vector3 Way);

/// <summary>
/// How a point looks: the light that it scatters, its shine from 0 to 1, and the light that it gives.
/// </summary>
internal readonly record struct Surface(Vector3 Colour, float Gloss = 0, Vector3 Glow = default);

internal abstract class Shape
{
    /// <summary>How far along the ray it lies; infinite or negative where the ray misses.</summary>
    public abstract float Distance(Ray ray);

    public abstract Vector3 Normal(Vector3 point);

    public abstract Surface SurfaceAt(Vector3 point);
}

/// <summary><paramref name="paint"/> is given the direction from the centre.</summary>
internal sealed class Ball(Vector3 centre, float radius, Func<Vector3, Surface> paint) : Shape
{
    public override float Distance(Ray ray)
    {
        Vector3 toCentre = centre - ray.From;
        float along = Vector3.Dot(toCentre, ray.Way),
            inside = radius * radius - toCentre.LengthSquared() + along * along;
        return inside < 0 ? -1 : along - Sqrt(inside);
    }

    public override Vector3 Normal(Vector3 point) => (point - centre) / radius;

    public override Surface SurfaceAt(Vector3 point) => paint(Normal(point));
}

/// <summary><paramref name="paint"/> is given the point in the room.</summary>
internal sealed class Box(Vector3 low, Vector3 high, Func<Vector3, Surface> paint) : Shape
{
    public override float Distance(Ray ray)
    {
        Vector3 a = (low - ray.From) / ray.Way, b = (high - ray.From) / ray.Way;
        Vector3 near = Vector3.MinNative(a, b), far = Vector3.MaxNative(a, b);
        float enters = float.MaxNative(near.X, float.MaxNative(near.Y, near.Z));
        return enters <= float.MinNative(far.X, float.MinNative(far.Y, far.Z)) ? enters : -1;
    }

    public override Vector3 Normal(Vector3 point)
    {
        Vector3 offset = point - (low + high) / 2, depth = (high - low) / 2 - Vector3.Abs(offset);
        int axis = depth.X < Min(depth.Y, depth.Z) ? 0 : depth.Y < depth.Z ? 1 : 2;
        return Vector3.Zero.WithElement(axis, Sign(offset[axis]));
    }

    public override Surface SurfaceAt(Vector3 point) => paint(point);
}
