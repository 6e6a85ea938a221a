using VideoDenoise.Sample;

// Renders the sample and its clean twin: dotnet run -c Release --project media/VideoDenoise.Sample media
if (args is not [var folder])
{
    Console.Error.WriteLine("Name the folder for clean.mp4 and noisy.mp4.");
    return 2;
}

const int Width = 640, Height = 360, Rate = 24, Frames = 36;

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
