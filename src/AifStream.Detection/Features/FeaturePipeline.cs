using AifStream.Forest;

namespace AifStream.Detection;

/// <summary>
/// Turns records into the forest's rows: fills gaps, scores categories, derives features and applies baselines.
/// Nothing here may depend on a verdict, because it runs a whole batch ahead of them.
/// </summary>
internal sealed class FeaturePipeline(DetectorContext context, KeyTable keys)
{
    private readonly FeaturePlan _plan = context.Plan;
    private readonly RecordSchema _schema = context.Plan.Schema;
    private readonly GapPolicy _gaps = context.Options.Gaps;
    private readonly ModelScope _scope = context.Options.Model.Scope;
    private readonly string? _timeUser = context.Options.SettingsThatNeedTime().FirstOrDefault();
    private readonly RecordClock _clock = new(context.Options.Window);
    private readonly double[] _columns = new double[context.Plan.Schema.Fields.Count + context.Plan.Derivations.Length];
    private FieldWindow? _shared;

    public long Records => _clock.Records;

    /// <summary>Where set, stands in for the window's summary, as it does for a model that was fitted once.</summary>
    public FieldSummary? FixedSummary { get; init; }

    private bool KeepsFields => (_schema.HasCategories || _gaps == GapPolicy.Median) && FixedSummary is null;

    /// <summary>Copies a record's fields, with each category as its code. Returns whether all are finite.</summary>
    public static bool ReadFields(RecordBatch batch, int record, Span<double> fields)
    {
        var (isWhole, schema) = (true, batch.Schema);
        var values = batch.ValuesOf(record);
        for (var field = 0; field < fields.Length; field++)
        {
            var isCategory = schema.HasCategories && schema.IsCategory(field);
            fields[field] = isCategory ? CategoryCounts.CodeOf(batch.TextOf(record, field)) : values[field];
            isWhole &= double.IsFinite(fields[field]);
        }

        return isWhole;
    }

    public void Prepare(PreparedBatch batch)
    {
        for (var i = 0; i < batch.Count; i++)
        {
            var record = batch[i];
            if (context.TracksEveryKey && i % KeyTable.PreloadCount == 0)
            {
                keys.Preload(batch.Source, record.SourceIndex);
            }

            record.Note = Prepare(record);
        }
    }

    public void Write(BinaryWriter writer)
    {
        _clock.Write(writer);
        if (writer.WritePresence(_shared))
        {
            _shared.Write(writer);
        }
    }

    public void Read(BinaryReader reader)
    {
        _clock.Read(reader);
        _shared = reader.ReadBoolean() ? FieldWindow.Read(reader, context) : null;
    }

    private Preparation Prepare(PreparedRecord record)
    {
        var asGiven = _columns.AsSpan(0, _schema.Fields.Count);
        var isWhole = ReadFields(record.Source, record.SourceIndex, asGiven);
        var fields = record.Fields;
        asGiven.CopyTo(fields);
        List<string>? filled = null;
        if (_timeUser is not null && record.Time is null)
        {
            return new(false, $"it has no timestamp, which {_timeUser} needs");
        }

        if (!isWhole && FillGaps(record, out filled) is { } reason)
        {
            return new(false, reason);
        }

        // From here on the record leaves its trace.
        _clock.Advance(record.Time);
        var key = context.TracksEveryKey ? keys.Touch(record.KeyBytes) : null;
        var window = !KeepsFields ? null
            : key is not null && _scope == ModelScope.Key ? key.Fields ??= context.NewFieldWindow()
            : _shared ??= context.NewFieldWindow();
        var summary = window?.Summary ?? FixedSummary;
        window?.Add(asGiven, record.Source, record.SourceIndex);
        if (key is not null && _gaps == GapPolicy.Last)
        {
            fields.CopyTo(key.LastFields ??= new double[fields.Length]);
        }

        var isReady = ComputeValues(record, key, summary);
        if (isReady && key is not null && _scope == ModelScope.KeyBaseline)
        {
            key.Baseline ??= new KeyBaseline(_plan.Width);
            isReady = key.Baseline.Measure(record.Values, record.Row, record.KeyCentres, context, _clock);
        }

        return new(isReady, null, filled, key, summary) { IsStraying = key?.Baseline?.IsStraying ?? false };
    }

    /// <summary>Fills the record's gaps, or returns why it must be rejected.</summary>
    private string? FillGaps(PreparedRecord record, out List<string> filled)
    {
        filled = [];
        var fields = record.Fields;
        var key = keys.Find(record.KeyBytes);
        for (var field = 0; field < fields.Length; field++)
        {
            var name = _schema.Fields[field];
            if (double.IsInfinity(fields[field]))
            {
                return $"'{name}' is infinite";
            }

            if (!double.IsNaN(fields[field]))
            {
                continue;
            }

            filled.Add(name);
            fields[field] = StandIn(field, key);
            if (double.IsNaN(fields[field]))
            {
                return _gaps == GapPolicy.DeadLetter
                    ? $"'{name}' has no value"
                    : $"'{name}' has no value, and there is no earlier one to fill the gap with";
            }
        }

        return null;
    }

    private double StandIn(int field, KeyState? key)
    {
        // Under baselines the window's median is each key's own centre; the fleet's would look like a fault.
        if (_gaps == GapPolicy.Median && key?.Baseline is { } baseline && !_schema.IsCategory(field)
            && Array.IndexOf(_plan.Columns, field) is >= 0 and var feature)
        {
            return baseline.CentreOf(feature);
        }

        return _gaps switch
        {
            GapPolicy.Median =>
                (FixedSummary ?? (_scope == ModelScope.Key ? key?.Fields : _shared)?.Summary)?.Usual[field],
            GapPolicy.Last => key?.LastFields?[field],
            _ => null,
        } ?? double.NaN;
    }

    /// <summary>Returns false if the key has too few records yet for one of the features.</summary>
    private bool ComputeValues(PreparedRecord record, KeyState? key, FieldSummary? summary)
    {
        var fields = record.Fields;
        for (var field = 0; field < fields.Length; field++)
        {
            _columns[field] = summary?.Categories[field]?.Rarity(fields[field]) ?? fields[field];
        }

        if (_plan.Derivations.Length > 0)
        {
            var time = record.Time.GetValueOrDefault();
            var seconds = key is { LastTicks: >= 0 }
                ? Math.Max(0, new TimeSpan(time.Ticks - key.LastTicks).TotalSeconds)
                : double.NaN;
            var history = key is null ? [] : key.History ??= new double[_plan.HistoryLength];
            key?.LastTicks = time.Ticks;
            for (var i = 0; i < _plan.Derivations.Length; i++)
            {
                _columns[fields.Length + i] = _plan.Derivations[i].Compute(_columns, history, time, seconds);
            }
        }

        var isReady = true;
        var values = record.Values;
        for (var feature = 0; feature < values.Length; feature++)
        {
            values[feature] = _columns[_plan.Columns[feature]];
            isReady &= !double.IsNaN(values[feature]);
        }

        return isReady;
    }
}
