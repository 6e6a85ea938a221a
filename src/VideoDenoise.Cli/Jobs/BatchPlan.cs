using VideoDenoise.Formats;
using VideoDenoise.Formats.Files;
using VideoDenoise.Formats.Images;
using VideoDenoise.Formats.Metadata;
using VideoDenoise.Formats.Microscopy;
using VideoDenoise.Formats.Table;

namespace VideoDenoise.Cli.Jobs;

/// <summary>Gives each of several inputs a job, with files of its own in one folder.</summary>
internal static class BatchPlan
{
    // We write these, but a batch saves them as it does videos of other kinds.
    private static readonly string[] SavedAsVideo = [".m4v", ".btf", ".tf8", ".webp", ".pgm", ".ppm", ".pnm"];

    /// <summary>
    /// Every job is <paramref name="template"/>, whose output is the folder, or null to write nothing.
    /// </summary>
    public static List<DenoiseJob> Jobs(DenoiseJob template, string[] inputs, string? extension, bool resumes = false)
    {
        string[] clips = [.. InputFiles.DistinctClips(inputs)];
        string[] neverReplaced = template.Overwrite || resumes ? [.. clips.SelectMany(InputFiles.Of)] : [];
        BatchNames.Input[] named = Array.ConvertAll(clips, input =>
        {
            (string stem, string standard) = NameOf(input);
            standard = template.Raw is null ? standard : ".tif";
            return new BatchNames.Input(
                input, stem, extension is null ? standard : "." + extension.TrimStart('.'), InputFiles.MarkOf(input));
        });
        string[] names = new BatchNames(resumes ? template.Output : null, template.Warn).Of(named);
        return
        [
            .. named.Zip(names, (input, name) => template with
            {
                Input = input.Path,
                InputMark = input.Mark,
                Output = template.Output is null ? null : Path.Combine(template.Output, name + input.Extension),
                ResidualPath = Tagged(template.ResidualPath, name),
                TimingsPath = Tagged(template.TimingsPath, name),
                ReportPath = Tagged(template.ReportPath, name),
                OtherInputs = neverReplaced,
            }),
        ];
    }

    /// <summary>
    /// One share of the jobs. The largest input goes first, each to the share that has least so far, so every process
    /// that sees the same files deals them alike.
    /// </summary>
    public static List<DenoiseJob> ShareOf(List<DenoiseJob> jobs, Share share)
    {
        PriorityQueue<int, (long Bytes, int Inputs, int Number)> shares =
            new(Enumerable.Range(1, Math.Min(share.Count, jobs.Count)).Select(number => (number, (0L, 0, number))));
        HashSet<string> own = [];
        foreach ((long bytes, string input) in jobs.Select(job => (Bytes: SizeOf(job.Input), job.Input))
            .OrderByDescending(job => job.Bytes).ThenBy(job => job.Input, StringComparer.Ordinal))
        {
            shares.TryDequeue(out int number, out var load);
            shares.Enqueue(number, (load.Bytes + bytes, load.Inputs + 1, number));
            if (number == share.Number)
            {
                own.Add(input);
            }
        }

        return jobs.FindAll(job => own.Contains(job.Input));
    }

    private static long SizeOf(string input) =>
        InputFiles.Of(input).Sum(file => new FileInfo(FileIdentity.Resolve(file)).Length);

    // Camera files and sequences become stacks, which keep every sample as it was stored.
    private static (string Stem, string Extension) NameOf(string input)
    {
        string path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(input));
        if (Directory.Exists(path))
        {
            return (Path.GetFileName(path), ".tif");
        }

        bool isPattern = !File.Exists(path) && Path.GetFileName(path).Contains('%');
        string stem = isPattern ? Path.GetFileName(Path.GetDirectoryName(path))! : Path.GetFileNameWithoutExtension(path);
        if (isPattern && ImageFormats.IsImage(path))
        {
            return (stem, ".tif");
        }

        string own = Path.GetExtension(path).ToLowerInvariant();
        FileFormat? format = FormatTable.ByName(path);
        bool keepsOwn = format?.Create is not null && !SavedAsVideo.Contains(own);
        return (stem, format?.SavedAs ?? (keepsOwn ? own : ".mkv"));
    }

    private static string? Tagged(string? path, string name) =>
        path is null or "-" ? path
        : OmeWriter.Names(path) ? path.Insert(path.Length - ".ome".Length - Path.GetExtension(path).Length, $".{name}")
        : Path.ChangeExtension(path, name + Path.GetExtension(path));
}
