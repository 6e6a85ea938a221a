namespace VideoDenoise.Filters.Stripes;

/// <summary>
/// What this job may use of its machine. .NET knows of affinity and control groups, but a Slurm cluster need enforce
/// neither, and then only its variables tell.
/// </summary>
/// <param name="Processors">How many threads can run at once.</param>
/// <param name="Memory">In bytes.</param>
internal sealed record Allocation(int Processors, long Memory)
{
    public static Allocation Current { get; } =
        new Allocation(Environment.ProcessorCount, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
            .Within(Environment.GetEnvironmentVariable);

    /// <summary>As much of it as Slurm's variables allow. Those count memory in mebibytes, and 0 is all.</summary>
    public Allocation Within(Func<string, string?> variable)
    {
        long? Given(string name) => int.TryParse(variable(name), out int value) && value > 0 ? value : null;
        long? processors = Given("SLURM_CPUS_PER_TASK") ?? Given("SLURM_CPUS_ON_NODE");
        long? mebibytes = Given("SLURM_MEM_PER_NODE") ?? Given("SLURM_MEM_PER_CPU") * processors;
        return new(
            (int)Math.Min(processors ?? Processors, Processors),
            mebibytes < Memory >> 20 ? mebibytes.Value << 20 : Memory);
    }
}
