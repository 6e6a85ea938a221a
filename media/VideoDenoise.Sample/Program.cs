using VideoDenoise.Sample;

// Renders the sample and its clean twin: dotnet run -c Release --project media/VideoDenoise.Sample media
const int Width = 640, Height = 360, Rate = 24, Frames = 36;

if (args is ["--high-speed", var path])
{
    // The same scene at 2,000 fps, without noise.
    const int HighRate = 2000;
    using Encoder burst = new(path, Width, Height, HighRate, "-qp", "0");
    for (int frame = 0; frame < 96; frame++)
    {
        burst.Write(new Tracer(new Scene(1 + (float)frame / HighRate)).Render(Width, Height));
    }

    return burst.Finish() ? 0 : 1;
}

if (args is ["--shock", var truthPath, var noisyPath])
{
    new Shock().Write(truthPath, noisyPath);
    return 0;
}

if (args is not [var folder])
{
    Console.Error.WriteLine("Name the folder for clean.mp4 and noisy.mp4, or --high-speed and a file, or --shock and two.");
    return 2;
}

// The noisy clip has most of the bytes, and the same quantiser in every frame: with less, H.264 turns noise into
// blotches.
using Encoder clean = new(Path.Combine(folder, "clean.mp4"), Width, Height, Rate, "-crf", "13");
using Encoder noisy = new(Path.Combine(folder, "noisy.mp4"), Width, Height, Rate, "-qp", "27", "-tune", "grain", "-bf",
    "0", "-i_qfactor", "1");
using Sensor sensor = new(Width, Height);
for (int frame = 0; frame < Frames; frame++)
{
    Vector3[] light = new Tracer(new Scene((float)frame / Rate)).Render(Width, Height);
    clean.Write(light);
    noisy.Write(sensor.Expose(light));
    Console.Error.Write($"\r{frame + 1}/{Frames}");
}

Console.Error.WriteLine();
return clean.Finish() & noisy.Finish() ? 0 : 1;
