using AifStream.Forest;

namespace AifStream.Detection;

/// <summary>
/// The paper's batch use: a model that is fitted once and never retrained. Features and alerts work as in a
/// <see cref="Detector"/>. One thread at a time may use it.
/// </summary>
public sealed class BatchModel
{
    private readonly DetectorModel _model;
    private readonly FieldSummary? _summary;
    private readonly Detector _detector;

    private BatchModel(SavedSettings settings, DetectorModel model, FieldSummary? summary, DetectorRuntime? runtime)
    {
        (Options, Schema, _model, _summary) = (settings.Options, settings.Schema, model, summary);
        var neverRetrain = Options.Window with { Duration = null, Reservoir = 2, RetrainEvery = 0 };
        var context = new DetectorContext(Options with { Window = neverRetrain }, Schema, runtime);
        _detector = new Detector(context, summary, model);
    }

    /// <summary>The settings that it was fitted with.</summary>
    public DetectorOptions Options { get; }

    /// <summary>The fields of each record.</summary>
    public RecordSchema Schema { get; }

    /// <summary>The forest.</summary>
    public AnisotropicForest Forest => _model.Forest;

    /// <summary>The score above which a record is an anomaly.</summary>
    public double Threshold => _model.Tail.Threshold;

    /// <summary>Fits a model to the usable records of <paramref name="training"/>.</summary>
    /// <exception cref="SettingsException">The settings are wrong, or do not fit these fields.</exception>
    /// <exception cref="TooFewRecordsException">Fewer than two records are usable.</exception>
    public static BatchModel Fit(DetectorOptions options, RecordBatch training, DetectorRuntime? runtime = null) =>
        FitParts(options, [training], runtime);

    /// <summary>Fits the model that <see cref="Fit"/> would to these batches joined, without copying them.</summary>
    /// <exception cref="SettingsException">The settings are wrong, or do not fit these fields.</exception>
    /// <exception cref="TooFewRecordsException">Fewer than two records are usable.</exception>
    public static BatchModel FitParts(
        DetectorOptions options, IReadOnlyList<RecordBatch> training, DetectorRuntime? runtime = null)
    {
        if (training.Count == 0 || training.Any(part => !part.Schema.HasSameFields(training[0].Schema)))
        {
            throw new ArgumentException("There must be batches, all with the same fields.", nameof(training));
        }

        var context = WholeBatch.Context(options, training, runtime);
        var summary = WholeBatch.Summarise(context, training);
        var set = WholeBatch.Sample(context, training, summary);
        return set.Count >= ForestTrainer.LeastRows
            ? new BatchModel(new(options, training[0].Schema), context.Builder.Build(set, 1), summary, runtime)
            : throw new TooFewRecordsException(set.Count, training.Sum(part => part.Count));
    }

    /// <summary>Reads a model that <see cref="Save"/> wrote, in this version or any earlier one.</summary>
    /// <exception cref="SnapshotException">The bytes are damaged, or from a newer version.</exception>
    public static BatchModel Load(ReadOnlySpan<byte> bytes, DetectorRuntime? runtime = null) =>
        SavedSettings.ModelEnvelope.Open(bytes, reader =>
        {
            var settings = SavedSettings.Read(reader);
            var model = DetectorModel.Read(reader, KernelKind.Auto);
            var summary = reader.ReadBoolean() ? FieldSummary.Read(reader, settings.Schema) : null;
            return new BatchModel(settings, model, summary, runtime);
        });

    /// <summary>
    /// The model and its settings as versioned, checksummed bytes. What it has scored is no part of them.
    /// </summary>
    public byte[] Save() => SavedSettings.ModelEnvelope.Seal(writer =>
    {
        new SavedSettings(Options, Schema).Write(writer);
        _model.Write(writer);
        if (writer.WritePresence(_summary))
        {
            _summary.Write(writer);
        }
    });

    /// <summary>
    /// Judges records. Successive calls continue one stream, for smoothing, incidents and derived features.
    /// </summary>
    /// <param name="batch">The records.</param>
    /// <param name="verdicts">Gets one verdict for each record.</param>
    public void Score(RecordBatch batch, Span<Verdict> verdicts) => _detector.Process(batch, verdicts);
}
