using System.Drawing;
using VideoDenoise.Cli.Web;

namespace VideoDenoise.Cli.Review;

/// <summary>The frames from the in mark to the out mark, and the box if one is drawn.</summary>
internal sealed record Selection(long First, long Last, Rectangle? Box)
{
    public long Count => Last - First + 1;

    public static Selection Of(Request request, OpenClip clip)
    {
        long first = request.Whole("first", 0, clip.Frames - 1) ?? 0;
        long last = request.Whole("last", first, clip.Frames - 1) ?? clip.Frames - 1;
        return new(first, last, BoxOf(request.Part("box"), clip.Info.Format));
    }

    public void AddTo(CommandWords command, OpenClip clip)
    {
        command.Add("--start", First > 0 ? $"{First}" : null);
        command.Add("--frames", Last < clip.Frames - 1 ? $"{Count}" : null);
        AddCropTo(command);
    }

    public void AddCropTo(CommandWords command) =>
        command.Add("--crop", Box is { } box ? $"{box.X},{box.Y},{box.Width},{box.Height}" : null);

    /// <summary>A region that lies within the frame, if one is given.</summary>
    public static Rectangle? BoxOf(Request? box, FrameFormat format)
    {
        if (box is null)
        {
            return null;
        }

        int Side(string name, int min, int max) => (int)(box.Whole(name, min, max) ?? throw Request.Lacks(name));
        int x = Side("x", 0, format.Width - 1), y = Side("y", 0, format.Height - 1);
        return new(x, y, Side("width", 1, format.Width - x), Side("height", 1, format.Height - y));
    }
}
