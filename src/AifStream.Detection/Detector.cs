using AifStream.Forest;

namespace AifStream.Detection;

/// <summary>
/// Finds anomalies in one stream. Its verdicts depend only on the settings and the records: not on batch sizes,
/// threads, timing, or being restored from a snapshot. One thread at a time may use it.
/// </summary>
public sealed class Detector
{
    private readonly DetectorContext _context;
    private readonly KeyTable _keys;
    private readonly FeaturePipeline _pipeline;
    private readonly PreparedBatch _prepared;
    private readonly AheadScorer _scorer;
    private readonly Judge _judge;
    private Learner _shared;
    private Learner _latest;

    /// <summary>Starts an empty detector.</summary>
    /// <param name="options">The settings.</param>
    /// <param name="schema">The fields of each record.</param>
    /// <param name="runtime">What it runs on.</param>
    /// <exception cref="SettingsException">The settings are wrong, or do not fit these fields.</exception>
    public Detector(DetectorOptions options, RecordSchema schema, DetectorRuntime? runtime = null)
        : this(new DetectorContext(options, schema, runtime))
    {
    }

    internal Detector(DetectorContext context, FieldSummary? fixedSummary = null, DetectorModel? fixedModel = null)
    {
        _context = context;
        _keys = new KeyTable(context.Options.Model.KeyCap, context.Runtime.Observer);
        _pipeline = new FeaturePipeline(context, _keys) { FixedSummary = fixedSummary };
        _prepared = context.NewPreparedBatch();
        _scorer = new AheadScorer(context.Plan.Width, context.Runtime.Threads);
        _judge = new Judge(context, _keys);
        _latest = _shared = fixedModel is null ? new Learner(context) : Learner.Fixed(context, fixedModel);
    }

    /// <summary>The features that the forest sees, derived ones included.</summary>
    public IReadOnlyList<string> FeatureNames => _context.Plan.Features;

    /// <summary>Where its state came from.</summary>
    public DetectorOrigin Origin { get; private set; }

    /// <summary>How it stands. Where each key has a model, that of the last record's key.</summary>
    public DetectorStatus Status => new(
        _pipeline.Records,
        _latest.Live?.Number ?? 0,
        _latest.Live?.Tail.Threshold,
        _latest.ModelAge,
        _latest.WindowFill,
        _keys.Count);

    /// <summary>Goes on from a <see cref="Snapshot"/> of this version or any earlier one.</summary>
    /// <param name="snapshot">The snapshot.</param>
    /// <param name="options">
    /// The settings. If they would give another model than the snapshot's, see <see cref="Origin"/>.
    /// </param>
    /// <param name="schema">The fields of each record.</param>
    /// <param name="runtime">What it runs on.</param>
    /// <exception cref="SnapshotException">It is damaged, from a newer version, or of other features.</exception>
    public static Detector Restore(
        ReadOnlySpan<byte> snapshot, DetectorOptions options, RecordSchema schema, DetectorRuntime? runtime = null)
    {
        var detector = new Detector(options, schema, runtime);
        return SavedSettings.SnapshotEnvelope.Open(snapshot, detector.Read);
    }

    /// <summary>Judges the next records. Blocks only when a model is due that is still training.</summary>
    /// <param name="batch">The records, in stream order.</param>
    /// <param name="verdicts">Gets one verdict for each record.</param>
    public void Process(RecordBatch batch, Span<Verdict> verdicts)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(verdicts.Length, batch.Count, nameof(verdicts));
        if (!batch.Schema.HasSameFields(_context.Plan.Schema))
        {
            throw new ArgumentException("The batch has other fields than the detector was made for.", nameof(batch));
        }

        for (var start = 0; start < batch.Count; start += _prepared.Count)
        {
            _prepared.Reset(batch, start);
            _pipeline.Prepare(_prepared);
            for (var i = 0; _context.Options.Model.Scope == ModelScope.Key && i < _prepared.Count; i++)
            {
                _prepared.Notes[i].Key?.Learner ??= new Learner(_context);
            }

            _scorer.Reset(_prepared);
            for (var i = 0; i < _prepared.Count; i++)
            {
                verdicts[start + i] = Judge(i);
            }
        }
    }

    /// <summary>The whole state as versioned, checksummed bytes. Never waits for training.</summary>
    public byte[] Snapshot() => SavedSettings.SnapshotEnvelope.Seal(writer =>
    {
        new SavedSettings(_context.Options, _context.Plan.Schema).Write(writer);
        _pipeline.Write(writer);
        _judge.Write(writer);
        _shared.Write(writer);
        writer.WriteList([.. _keys.OldestFirst()], key => key.Write(writer));
    });

    private Detector Read(BinaryReader reader)
    {
        var saved = SavedSettings.Read(reader);
        saved.RequireSameFeatures(_context.Options, _context.Plan.Schema);
        var changed = !saved.GivesSameModels(_context.Options);
        Origin = changed ? DetectorOrigin.Retrained : DetectorOrigin.Restored;
        _pipeline.Read(reader);
        _judge.Read(reader);
        _latest = _shared = Learner.Read(reader, _context, changed);
        foreach (var key in reader.ReadList(() => KeyState.Read(reader, _context, changed)))
        {
            key.Alerts.Cooldown = saved.Options.Alerts.Cooldown == _context.Options.Alerts.Cooldown
                ? key.Alerts.Cooldown
                : 0;
            _latest = _keys.Add(key).Learner ?? _latest;
        }

        return this;
    }

    private Verdict Judge(int index)
    {
        var record = _prepared[index];
        if (!record.Note.IsReady)
        {
            var reason = record.Note.Reason;
            var status = reason is null ? VerdictStatus.Warming : VerdictStatus.Rejected;
            return new Verdict { Status = status, Reason = reason, Filled = record.Filled };
        }

        var learner = _latest = record.Key?.Learner ?? _shared;
        if (learner.ModelForNextRecord() is not { } model)
        {
            var standing = record.Note.IsStraying ? Standing.Outlying : Standing.Usual;
            learner.Learn(record.Row, record.Time, _judge.MarkWarming(record) with { Standing = standing });
            return new Verdict { Status = VerdictStatus.Warming, Filled = record.Filled };
        }

        var score = _scorer.Score(_prepared, index, model, learner);
        var verdict = _judge.Decide(record, model, score, learner.Clock, out var mark);
        learner.Learn(record.Row, record.Time, mark);
        return verdict;
    }
}
