namespace VideoDenoise.Tests.Parts;

/// <summary>Cuts jobs into parts and joins them, in a folder of its own.</summary>
public abstract class PartsFixture : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    protected List<string> Warnings { get; } = [];

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static string Run(DenoiseJob job)
    {
        (job with { Overwrite = true }).RunAsync().GetAwaiter().GetResult();
        return job.Output!;
    }

    /// <summary>The parts' names, last first.</summary>
    protected string[] Cut(DenoiseJob job, int count, string extension, string name = "part") =>
    [
        .. Enumerable.Range(1, count).Reverse().Select(number =>
            Run(job with { Part = new(number, count), Output = Folder[$"{name}-{number}.{extension}"] })),
    ];

    /// <summary>True if the frames were copied as they were coded.</summary>
    protected bool Join(string[] parts, string output, string? source = null) =>
        JoinRunner.Run(new(parts, Folder[output], Warnings.Add) { Source = source }, null, default).IsCopied;

    protected string Refusal(params string[] parts)
    {
        string[] before = Directory.GetFiles(Folder.Root);
        string output = "joined" + Path.GetExtension(parts[0]);
        string message = Assert.ThrowsAny<DenoiseException>(() => Join(parts, output)).Message;
        Assert.Equal(before.Order(), Directory.GetFiles(Folder.Root).Order());
        return message;
    }
}
