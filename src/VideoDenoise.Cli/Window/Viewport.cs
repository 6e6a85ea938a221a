using OpenCvSharp;

namespace VideoDenoise.Cli.Window;

/// <summary>
/// Which part of a frame is shown, and where in the window: all of it fitted in, or a part pixel for pixel.
/// </summary>
internal sealed class Viewport(Size frame, double pixelAspect)
{
    private static readonly Size Smallest = new(720, 480), Largest = new(1280, 720);
    private Point _centre = new(frame.Width / 2, frame.Height / 2);

    public bool OneToOne { get; set; }

    /// <summary>The part of the frame, as last laid out.</summary>
    public Rect Source { get; private set; }

    /// <summary>Its place in the window.</summary>
    public Rect Target { get; private set; }

    /// <summary>
    /// A window that fits a laptop's screen and the overlay. Small frames are enlarged by a whole factor.
    /// </summary>
    public Size FirstWindow()
    {
        double scale = ScaleToFit(Largest);
        Size picture = Scaled(scale < 1 ? scale : Math.Floor(scale));
        return new(Math.Max(picture.Width, Smallest.Width), Math.Max(picture.Height, Smallest.Height));
    }

    public void LayOut(Size window)
    {
        Size shown = OneToOne
            ? new(Math.Min(frame.Width, window.Width), Math.Min(frame.Height, window.Height))
            : Scaled(ScaleToFit(window));
        Size part = OneToOne ? shown : frame;
        Source = new(
            new(Math.Clamp(_centre.X - part.Width / 2, 0, frame.Width - part.Width),
                Math.Clamp(_centre.Y - part.Height / 2, 0, frame.Height - part.Height)), part);
        Target = new(new((window.Width - shown.Width) / 2, (window.Height - shown.Height) / 2), shown);
        _centre = OneToOne ? new(Source.X + part.Width / 2, Source.Y + part.Height / 2) : _centre;
    }

    public void Pan(Point by) => _centre += OneToOne ? by : default;

    private double ScaleToFit(Size room) =>
        Math.Min(room.Width / (frame.Width * pixelAspect), (double)room.Height / frame.Height);

    private Size Scaled(double scale) =>
        new(Math.Max((int)Math.Round(frame.Width * pixelAspect * scale), 1),
            Math.Max((int)Math.Round(frame.Height * scale), 1));
}
