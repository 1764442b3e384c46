using AifStream.Forest;

namespace AifStream.Detection;

/// <summary>Treats a batch as one window, to learn from all of it at once.</summary>
internal static class WholeBatch
{
    /// <summary>
    /// More rows than this would change neither the trees nor, at the default quantile, the threshold.
    /// </summary>
    private const int MostRows = 65_536;

    private const int MostSmoothedRows = 1_000_000;

    public static DetectorContext Context(
        DetectorOptions options, IReadOnlyList<RecordBatch> parts, DetectorRuntime? runtime)
    {
        var (schema, count) = (parts[0].Schema, parts.Sum(part => part.Count));
        SettingsException.ThrowIfAny(
        [
            .. options.Validate(schema),
            .. SettingChecks.Require(
                "Model:Scope",
                options.Model.Scope != ModelScope.Key,
                "Key needs a model for each key, and only one is fitted here. Use KeyBaseline, or replay the file."),
        ]);

        // Smoothing is calibrated on consecutive rows, so as few as possible are left out.
        var most = options.Alerts.IsSmoothed ? MostSmoothedRows : MostRows;
        var window = options.Window with { Duration = null, Records = Math.Max(2, count), Reservoir = most };
        return new DetectorContext(options with { Window = window }, schema, runtime);
    }

    /// <summary>The batch's medians and category counts; null where the settings have no use for them.</summary>
    public static FieldSummary? Summarise(DetectorContext context, IReadOnlyList<RecordBatch> parts)
    {
        if (!context.Plan.Schema.HasCategories && context.Options.Gaps != GapPolicy.Median)
        {
            return null;
        }

        var window = context.NewFieldWindow();
        var fields = new double[context.Plan.Schema.Fields.Count];
        foreach (var batch in parts)
        {
            for (var record = 0; record < batch.Count; record++)
            {
                var isWhole = FeaturePipeline.ReadFields(batch, record, fields);
                if (isWhole || (context.Options.Gaps != GapPolicy.DeadLetter && !fields.Any(double.IsInfinity)))
                {
                    window.Add(fields, batch, record);
                }
            }
        }

        window.Refresh();
        return window.Summary;
    }

    /// <summary>Calls <paramref name="use"/> with each record that has every feature, in order.</summary>
    public static void ForEachReady(
        DetectorContext context, IReadOnlyList<RecordBatch> parts, FieldSummary? summary, Action<PreparedRecord> use)
    {
        var keys = new KeyTable(context.Options.Model.KeyCap, new DetectorObserver());
        var pipeline = new FeaturePipeline(context, keys) { FixedSummary = summary };
        var prepared = context.NewPreparedBatch();
        foreach (var batch in parts)
        {
            for (var start = 0; start < batch.Count; start += prepared.Count)
            {
                prepared.Reset(batch, start);
                pipeline.Prepare(prepared);
                for (var i = 0; i < prepared.Count; i++)
                {
                    if (prepared.Notes[i].IsReady)
                    {
                        use(prepared[i]);
                    }
                }
            }
        }
    }

    public static TrainingSet Sample(DetectorContext context, IReadOnlyList<RecordBatch> parts, FieldSummary? summary)
    {
        var judge = new Judge(context, new KeyTable(1, new DetectorObserver()));
        var window = new Reservoir<RowMark>(context.Options.Window, context.Plan.Width, context.WindowSeed);
        ForEachReady(context, parts, summary, record => window.Offer(record.Row, null, judge.MarkWarming(record)));
        var (rows, marks) = window.Sample();
        return new TrainingSet(rows, marks);
    }
}
