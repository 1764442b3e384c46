using AifStream.Detection;
using AifStream.Forest;

namespace AifStream.Worker.Settings;

/// <summary>The <c>Processing</c> section of the settings. Nothing here changes the output.</summary>
internal sealed record ProcessingOptions
{
    /// <summary>
    /// The most records scored in one go. Nothing waits for a batch to fill. Default 4,096; from 1 to 1,000,000.
    /// </summary>
    public int BatchSize { get; init; } = 4096;

    /// <summary>How many threads share the scoring. Default 0, which is one for each core; from 0 to 1,024.</summary>
    public int Threads { get; init; }

    /// <summary>
    /// Holds back each training by this long, to rehearse a slow machine. Default 0s; at most an hour.
    /// </summary>
    public TimeSpan TrainingDelay { get; init; }

    /// <summary>The number of threads that <see cref="Threads"/> stands for.</summary>
    public int ThreadCount => Threads > 0 ? Threads : Environment.ProcessorCount;

    public DetectorRuntime CreateRuntime(DetectorObserver? observer = null) => new()
    {
        Observer = observer ?? new(),
        Threads = ThreadCount,
        Trainer = TrainingDelay > TimeSpan.Zero ? new SlowTrainer(TrainingDelay) : new Trainer(),
    };

    public IEnumerable<SettingError> Validate() =>
    [
        .. SettingChecks.InRange("Processing:BatchSize", BatchSize, 1, 1_000_000),
        .. SettingChecks.InRange("Processing:Threads", Threads, 0, 1024),
        .. TrainingDelay > TimeSpan.FromHours(1)
            ? [new SettingError("Processing:TrainingDelay", "must be at most 1h.")]
            : Array.Empty<SettingError>(),
    ];

    private sealed class SlowTrainer(TimeSpan delay) : Trainer
    {
        public override async Task Run(Action training)
        {
            await Task.Delay(delay);
            await base.Run(training);
        }
    }
}
