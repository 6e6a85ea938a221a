using System.Runtime.InteropServices;
using VideoDenoise.Formats.NumPy;
using VideoDenoise.Formats.Stored;
using VideoDenoise.Tests.Formats;

namespace VideoDenoise.Tests.Library;

public sealed class StreamDenoiserTests : FolderTests
{
    private const int Width = 48, Height = 32, Count = 70;

    [Theory]
    [InlineData("auto", 1), InlineData("auto:preset=best", 1), InlineData("auto", 3), InlineData("median", 4)]
    public async Task It_gives_a_job_s_samples(string filter, int channels)
    {
        using StreamDenoiser<ushort> denoiser = new(Width, Height, filter) { Channels = channels };
        await AssertAsAJob(denoiser, new("", null) { Filter = filter }, SampleType.Unsigned, level => (ushort)level);
    }

    [Fact]
    public async Task Floats_and_a_kept_region_do_too()
    {
        using StreamDenoiser<float> denoiser = new(Width, Height) { Keep = [new(0, 0, 9, 3)] };
        await AssertAsAJob(denoiser, new("", null) { Keep = denoiser.Keep }, SampleType.Float, level => level / -7f);
    }

    [Fact]
    public void Dark_frames_in_an_array_take_its_depth()
    {
        ushort[] frame = [.. Enumerable.Range(0, Width * Height).Select(i => (ushort)(100 + 8 * (i % 2)))];
        string dark = Save("dark.npy", Npy(frame, SampleType.Unsigned, Height, Width));
        using StreamDenoiser<ushort> denoiser = new(Width, Height, "none") { BitDepth = 12, Dark = dark };

        denoiser.Push(frame);

        Assert.True(denoiser.TryPull(frame));
        Assert.Single(frame.Distinct());
    }

    [Fact]
    public void Wrong_usage_is_refused()
    {
        using StreamDenoiser<ushort> denoiser = new(2, 1) { BitDepth = 12 };

        Assert.Throws<UsageException>(() => new StreamDenoiser<double>(2, 1));
        Assert.Throws<UsageException>(() => new StreamDenoiser<byte>(0, 1));
        Assert.Throws<UsageException>(() => new StreamDenoiser<byte>(2, 1, threads: 1) { BitDepth = 12 });
        Assert.Throws<UsageException>(() => new StreamDenoiser<byte>(2, 1, threads: 1) { Channels = 2 });
        Assert.Contains("4096", Assert.Throws<UsageException>(() => denoiser.Push([0, 4096])).Message);
        Assert.Throws<ArgumentException>(() => denoiser.Push([1, 2, 3]));
        Assert.Throws<ArgumentException>(() => denoiser.TryPull(new ushort[1]));
        denoiser.Flush();
        Assert.False(denoiser.TryPull(new ushort[2]));
        Assert.Throws<InvalidOperationException>(() => denoiser.Push([1, 2]));
        denoiser.Dispose();
        Assert.Throws<ObjectDisposedException>(() => denoiser.Push([1, 2]));
    }

    private static byte[] Npy<T>(T[] samples, SampleType type, params long[] shape) where T : unmanaged =>
        [.. new NpyHeader(new StoredType(type, Marshal.SizeOf<T>()), shape).ToBytes(), .. MemoryMarshal.AsBytes(samples.AsSpan())];

    private async Task AssertAsAJob<T>(StreamDenoiser<T> denoiser, DenoiseJob job, SampleType type, Func<int, T> sample)
        where T : unmanaged
    {
        Random random = new(1);
        int length = Width * Height * denoiser.Channels;
        T[] noisy = [.. Enumerable.Range(0, Count * length).Select(i => sample(300 + i % length / 9 + random.Next(40)))];
        long[] shape = [Count, Height, Width, denoiser.Channels];
        job = job with { Input = Save("in.npy", Npy(noisy, type, shape)), Output = Folder["out.npy"] };
        await job.RunAsync(null, TestContext.Current.CancellationToken);

        List<T> clean = [];
        var frame = new T[length];
        void PullAll()
        {
            while (denoiser.TryPull(frame))
            {
                clean.AddRange(frame);
            }
        }

        for (int pushed = 1; pushed <= Count; pushed++)
        {
            denoiser.Push(noisy.AsSpan((pushed - 1) * length, length));
            PullAll();
            Assert.Equal(Math.Max(pushed - denoiser.Lookahead, 0), clean.Count / length);
        }

        denoiser.Flush();
        PullAll();
        Assert.NotEqual(noisy, clean);
        Assert.Equal(File.ReadAllBytes(job.Output), Npy([.. clean], type, shape));
    }
}
