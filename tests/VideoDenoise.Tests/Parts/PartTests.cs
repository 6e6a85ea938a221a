using System.Text;
using VideoDenoise.Cli.Jobs;
using VideoDenoise.Filters.Stripes;
using VideoDenoise.Showing;
using VideoDenoise.Tests.Formats;
using VideoDenoise.Tests.Pipeline;
using VideoDenoise.Tests.Planning;

namespace VideoDenoise.Tests.Parts;

public sealed class PartTests : PartsFixture
{
    private static readonly FrameFormat Format = new(48, 40, Layout.Grey, 12);

    [Theory]
    [InlineData("tif", "tif")]
    [InlineData("fits", "ser")]
    [InlineData("tif", "y4m")]
    public void Joined_parts_are_the_file_of_a_single_run(string parts, string joined)
    {
        DenoiseJob job = Job(23) with
        {
            Processing = new() { Filter = "rotf,median", Crop = new(2, 4, 40, 30) },
            Start = 2,
            Frames = 19,
            Output = Folder[$"whole.{joined}"],
        };

        Join(Cut(job, 4, parts), $"joined.{joined}");

        Assert.Equal(File.ReadAllBytes(Run(job)), File.ReadAllBytes(Folder[$"joined.{joined}"]));
    }

    [Fact]
    public void Channels_slices_and_levels_come_out_as_in_a_single_run()
    {
        Footage.Noise(Format, 7 * 6).InLayers(channels: 2, slices: 3).Write(Folder["in.tif"]);
        ShowSettings show = new() { Levels = new ShowSettings.LevelsChoice(Given: null) };
        DenoiseJob job = new(Folder["in.tif"], Folder["whole.tif"]) { Filter = "median", Show = show };

        Join(Cut(job, 3, "tif"), "joined.tif");

        Assert.Equal(File.ReadAllBytes(Run(job)), File.ReadAllBytes(Folder["joined.tif"]));
    }

    [Theory]
    [InlineData("fast")]
    [InlineData("balanced")]
    [InlineData("best")]
    public void No_frame_is_worse_for_a_seam(string preset)
    {
        const int Frames = 480;
        DenoiseJob job = Drifting(Frames) with { Filter = $"auto:preset={preset}" };
        Join(Cut(job, 2, "tif"), "joined.tif");

        Film whole = Film.Of(job), joined = Film.Read(Folder["joined.tif"]);

        double Error(Film film, int t) => Enumerable.Range(0, 96 * 96)
            .Sum(i => Math.Pow(film[t, 0, i % 96, i / 96] - Scene(t, i % 96, i / 96), 2));
        double worst = Enumerable.Range(0, Frames).Max(t => 10 * Math.Log10(Error(joined, t) / Error(whole, t)));
        Assert.InRange(worst, 0, 0.15);
    }

    [Theory]
    [InlineData("y4m")]
    [InlineData("tif")]
    public void An_excerpt_near_the_start_is_exactly_as_the_whole_run_has_it(string extension)
    {
        DenoiseJob job = Job(40, extension) with { Filter = "auto", ResidualPath = Folder["rest.tif"] };
        var whole = Footage.Read(Run(job));

        var excerpt = Footage.Read(Run(job with { Start = 20, Frames = 5 }));

        Assert.Equal(whole.Frames[20..25], excerpt.Frames);
        Assert.Equal(5, Footage.Read(Folder["rest.tif"]).Frames.Count);
    }

    [Fact]
    public void An_excerpt_from_far_into_a_clip_is_as_the_whole_run_has_it_and_a_cut_copy_is_not()
    {
        const int Start = 200, Frames = 5;
        DenoiseJob job = Drifting(Start + 60), excerpt = job with { Start = Start, Frames = Frames };
        Film whole = Film.Of(job);
        string copy = Run(job with { Filter = "none", Start = Start, Output = Folder["copy.tif"] });
        double Distance(Film film) => Math.Sqrt((
            from t in Enumerable.Range(0, Frames)
            from i in Enumerable.Range(0, 96 * 96)
            select Math.Pow(film[t, 0, i % 96, i / 96] - whole[Start + t, 0, i % 96, i / 96], 2)).Average());

        // The noise's deviation is 41.
        Assert.InRange(Distance(Film.Of(excerpt)), 0, 0.5);
        Assert.InRange(Distance(Film.Of(job with { Input = copy, Frames = Frames })), 1, 20);
    }

    [Fact]
    public async Task Damage_outside_an_excerpt_is_none_of_its_own_and_shifts_nothing()
    {
        Directory.CreateDirectory(Folder["in"]);
        Run(Job(12) with { Output = Folder["in/%02d.tif"] });
        File.WriteAllText(Folder["in/02.tif"], "broken");
        File.WriteAllText(Folder["in/08.tif"], "broken");
        DenoiseJob job = new(Folder["in"], Folder["out.tif"]) { TimingsPath = Folder["t.csv"] };

        DenoiseResult result = await (job with { Start = 5, Frames = 3 }).RunAsync();

        Assert.Null(result.Damage);
        Assert.Equal(["5", "6", "7"], File.ReadLines(Folder["t.csv"]).Skip(1).Select(line => line.Split(',')[0]));
        Assert.Contains("should have 6 frames, but has 5", Assert.Throws<DenoiseException>(() => Cut(job, 2, "tif")).Message);
    }

    [Fact]
    public void A_missing_doubled_cut_or_foreign_part_is_refused_by_name()
    {
        DenoiseJob job = Job(9);
        string[] parts = Cut(job, 3, "tif");
        string Instead(string part) => Refusal(parts[0], part, parts[2]);
        string Foreign(DenoiseJob other, int count = 3) => Instead(Cut(other, count, "tif", "other")[^2]);
        File.Copy(parts[1], Folder["copy.tif"]);
        File.WriteAllBytes(Folder["cut.tif"], File.ReadAllBytes(parts[1])[..^5000]);

        Assert.Equal($"Part 2/3 ('{parts[1]}') is missing. Run it, and join again.", Refusal(parts[0], parts[2]));
        Assert.Matches("2/3 is given twice.*part-2.tif.*copy.tif", Refusal([.. parts, Folder["copy.tif"]]));
        Assert.Matches("cut.tif' is .*cut short.*--part 2/3", Instead(Folder["cut.tif"]));
        Assert.Contains("in.tif' is no part", Instead(job.Input));
        Assert.Contains("again.tif' is no part", Instead(Run(job with { Input = parts[1], Output = Folder["again.tif"] })));
        Assert.Matches("other-2.tif.*one of 4 parts", Foreign(job, 4));
        Assert.Matches("other-2.tif.*--filter median", Foreign(job with { Filter = "median" }));
        Assert.Matches("other-2.tif.*another range", Foreign(job with { Start = 1 }));
        Film.Write(Folder["twin.tif"], Format, 9, (_, _, x, _) => x);
        Assert.Matches("other-2.tif.*cut from.*twin.tif", Foreign(job with { Input = Folder["twin.tif"] }));
    }

    [Fact]
    public void Parts_are_joined_without_their_source_but_not_with_another()
    {
        DenoiseJob job = Job(9);
        string[] parts = Cut(job, 2, "tif");
        byte[] whole = File.ReadAllBytes(Run(job));
        File.Move(job.Input, Folder["moved.tif"]);

        Join(parts, "named.tif", Folder["moved.tif"]);
        Assert.Empty(Warnings);
        Join(parts, "alone.tif");

        Assert.Contains("--source", Assert.Single(Warnings));
        Assert.Equal(whole, File.ReadAllBytes(Folder["named.tif"]));
        Assert.Equal(whole, File.ReadAllBytes(Folder["alone.tif"]));
        Assert.Throws<DenoiseException>(() => Join(parts, "wrong.tif", job.Output));
    }

    [Fact]
    public void A_source_that_changed_between_two_parts_is_not_joined_in_silence()
    {
        Run(Job(6) with { Output = Folder["in/%d.tif"] });
        DenoiseJob job = new(Folder["in"], null) { Filter = "none" };
        string first = Cut(job, 2, "tif", "old")[1];

        File.SetLastWriteTime(Folder["in/4.tif"], new(2001, 1, 1));
        Join([first, Cut(job, 2, "tif")[0]], "dated.tif");
        File.Copy(Folder["in/2.tif"], Folder["in/1.tif"], overwrite: true);

        Assert.Contains("different dates", Assert.Single(Warnings));
        Assert.Contains("changed between the two", Refusal(first, Cut(job, 2, "tif")[0]));
    }

    [Fact]
    public void Parts_with_only_the_first_releases_fingerprint_are_joined_with_newer_ones()
    {
        Run(Job(6) with { Output = Folder["in/%d.tif"] });
        DenoiseJob job = new(Folder["in"], Folder["whole.tif"]) { Filter = "none" };
        string[] parts = Cut(job, 2, "tif");
        string bytes = File.ReadAllText(parts[1], Encoding.Latin1);
        File.WriteAllText(parts[1], bytes.Replace("files=", "other=").Replace("dates=", "other="), Encoding.Latin1);
        Assert.Null(Footage.Read(parts[1]).Info.Details.Part!.FilesMark);

        Join(parts, "joined.tif");

        Assert.Empty(Warnings);
        Assert.Equal(File.ReadAllBytes(Run(job)), File.ReadAllBytes(Folder["joined.tif"]));
    }

    [Theory, InlineData("clean.npy"), InlineData("clean.ser"), InlineData("clean.y4m"), InlineData("%d.tif"), TakesLong]
    public void The_Slurm_script_makes_whatever_join_writes(string output)
    {
        string input = Job(6, "y4m").Input;
        File.CreateSymbolicLink(Folder["videodenoise"], Programs.ToolPath);
        foreach ((string step, int task) in new[] { ("part", 1), ("part", 2), ("join", 0) })
        {
            string[] arguments = [step, "2", input, Folder[output], "--filter", "none"];
            string path = $"{Folder.Root}:{Environment.GetEnvironmentVariable("PATH")}";
            Programs.Run(new(Path.Combine(Repository.Root, "scripts/slurm"), arguments)
            {
                Environment = { ["PATH"] = path, ["SLURM_ARRAY_TASK_ID"] = $"{task}" },
            }).Succeeded();
        }

        Assert.Equal(Footage.Read(input).Frames, Footage.Read(Folder[output]).Frames);
    }

    [Theory]
    [InlineData("0/3", "p.tif", "the first is 1")]
    [InlineData("4/3", "p.tif", "cannot be '4/3'")]
    [InlineData("1/6", "p.tif", "too few for 6 parts")]
    [InlineData("1/2", "p.y4m", "cannot record which part")]
    public void A_wrong_part_is_wrong_usage(string share, string output, string words)
    {
        Outcome outcome = Programs.Tool("denoise", Job(5).Input, "--part", share, "-o", Folder[output]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(words, outcome.Errors);
    }

    [Theory, TakesLong]
    [InlineData("TERM")]
    [InlineData("KILL")]
    public void A_part_that_is_stopped_leaves_nothing_under_its_name(string signal)
    {
        string input = NoisyClip.Write(Folder["in.y4m"], frames: 3000);
        string[] arguments =
            ["denoise", input, "--part", "1/2", "-o", Folder["parts/1.tif"], "--skip-existing", "--timings", "-"];

        // Nobody reads its timings, so it cannot finish before the signal.
        using (var job = Programs.Start(Processes.Job(arguments)))
        {
            job.StandardOutput.BaseStream.ReadExactly(new byte[200]);
            job.Signal(signal);
            job.StandardOutput.BaseStream.CopyTo(Stream.Null);
            Assert.NotEqual(0, job.Ended().ExitCode);
        }

        Assert.Empty(Directory.GetFiles(Folder["parts"], signal == "KILL" ? "*.tif" : "*"));
        Programs.Tool(arguments).Succeeded();
        Assert.Equal(1500, Footage.Read(Folder["parts/1.tif"]).Frames.Count);
        Assert.Contains("Skipped: ", Programs.Tool(arguments).Succeeded().Errors);
    }

    [Fact]
    public void Several_inputs_are_dealt_out_by_size()
    {
        int[] lengths = [10, 60, 20, 30, 40, 20];
        List<DenoiseJob> jobs =
            [.. lengths.Select((frames, i) => new DenoiseJob(NoisyClip.Write(Folder[$"{i}.y4m"], frames), null))];

        List<DenoiseJob>[] shares = [.. Enumerable.Range(1, 3).Select(k => BatchPlan.ShareOf(jobs, new(k, 3)))];

        Assert.Equal(jobs, shares.SelectMany(share => share).OrderBy(job => job.Input));
        Assert.All(shares, share => Assert.Equal(60, share.Sum(job => lengths[jobs.IndexOf(job)])));
        Assert.Equal(shares[1], BatchPlan.ShareOf([.. Enumerable.Reverse(jobs)], new(2, 3)).OrderBy(job => job.Input));
        Assert.Empty(BatchPlan.ShareOf(jobs, new(7, 7)));
    }

    [Theory]
    [InlineData("", 64, 256_000)]
    [InlineData("CPUS_PER_TASK=4 CPUS_ON_NODE=8 MEM_PER_CPU=1000", 4, 4000)]
    [InlineData("CPUS_ON_NODE=2 MEM_PER_NODE=3000", 2, 3000)]
    [InlineData("CPUS_PER_TASK=100 MEM_PER_NODE=0", 64, 256_000)]
    [InlineData("CPUS_PER_TASK=many MEM_PER_NODE=999999", 64, 256_000)]
    public void Threads_and_memory_follow_the_allocation(string variables, int processors, long mebibytes)
    {
        string? Variable(string name) =>
            variables.Split(' ').Select(pair => pair.Split('=')).FirstOrDefault(pair => $"SLURM_{pair[0]}" == name)?[1];

        Assert.Equal(new(processors, mebibytes << 20), new Allocation(64, 256_000L << 20).Within(Variable));
    }

    private static double Scene(int t, int x, int y) => 300 + 80 * Math.Sin((x + t / 20.0) / 4) * Math.Cos(y / 5.0);

    private DenoiseJob Drifting(int frames)
    {
        Chance chance = new(3);
        string input = Film.Write(Folder["in.tif"], Format with { Width = 96, Height = 96 }, frames,
            (t, _, x, y) => Scene(t, x, y) + 100 * (chance.Even() - chance.Even()));
        return new(input, Folder["whole.tif"]) { Filter = "auto", Threads = 1 };
    }

    private DenoiseJob Job(int frames, string extension = "tif")
    {
        Chance chance = new(1);
        string input = Film.Write(
            Folder[$"in.{extension}"], Format, frames, (t, _, x, _) => 500 + 9 * x + t + 20 * chance.Normal());
        return new(input, Folder["whole.tif"]) { Filter = "none" };
    }
}
