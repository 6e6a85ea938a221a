using System.Runtime.CompilerServices;
using OpenCvSharp;
using VideoDenoise.Filters.Stripes;

namespace VideoDenoise.Tests.Library;

public sealed class UndisposedDenoiserTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    [Fact]
    public void Its_threads_end_when_it_is_collected()
    {
        Thread worker = UseAndAbandon();
        GC.Collect();
        GC.WaitForPendingFinalizers();
        Assert.True(worker.Join(Patience));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Thread UseAndAbandon()
    {
        Denoiser denoiser = new("median", threads: 2);
        using Mat image = new(64, 64, MatType.CV_8UC1, Scalar.Black);
        denoiser.Denoise(image, image);

        using Barrier both = new(2);
        var threads = new Thread[2];
        WorkersOf(denoiser).Run(2, 1, (threads, both), static (pass, stripe) =>
        {
            pass.threads[stripe.First] = Thread.CurrentThread;
            Assert.True(pass.both.SignalAndWait(Patience));
        });
        return threads.Single(thread => thread != Thread.CurrentThread);
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_workers")]
    private static extern ref StripeWorkers WorkersOf(Denoiser denoiser);
}
