using AifStream.Forest;

namespace AifStream.Detection;

/// <summary>What every part of one detector shares: its settings, checked, and what follows from them.</summary>
internal sealed class DetectorContext
{
    public DetectorContext(DetectorOptions options, RecordSchema schema, DetectorRuntime? runtime)
    {
        SettingsException.ThrowIfAny(options.Validate(schema));
        (Options, Runtime) = (options, runtime ?? new());
        Plan = new FeaturePlan(options.Features, schema);
        Builder = new ModelBuilder(options, Plan);
        TracksEveryKey = options.Model.Scope != ModelScope.Partition || options.Gaps == GapPolicy.Last
            || options.Alerts.IsSmoothed || options.Features.Derived.Any(feature => feature.NeedsKey);
    }

    public DetectorOptions Options { get; }

    public DetectorRuntime Runtime { get; }

    public FeaturePlan Plan { get; }

    public ModelBuilder Builder { get; }

    /// <summary>If not, only keys with an incident or a cooldown take memory.</summary>
    public bool TracksEveryKey { get; }

    /// <summary>Models are numbered from 1, which leaves part 0 of the seed to the window.</summary>
    public ulong WindowSeed => SplitMix.Derive((ulong)Options.Forest.Seed, 0);

    /// <summary>
    /// A key's baseline takes up a lasting change first, so that the shared model need not learn it too.
    /// </summary>
    public double ModelLastingShare => Options.Model.Scope == ModelScope.KeyBaseline
        ? Options.Window.LastingShare * (2 - Options.Window.LastingShare)
        : Options.Window.LastingShare;

    public FieldWindow NewFieldWindow() => new(Plan.Schema, Options.Window, WindowSeed);

    public PreparedBatch NewPreparedBatch() => new(Plan, Options.Model.Scope == ModelScope.KeyBaseline);
}
