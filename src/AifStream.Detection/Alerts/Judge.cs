using System.IO.Hashing;

namespace AifStream.Detection;

/// <summary>Turns a record's score into its verdict, and into the mark that it enters the window with.</summary>
internal sealed class Judge(DetectorContext context, KeyTable keys)
{
    /// <summary>Two anomalies of a rare key may lie far apart without being a lasting change.</summary>
    private const int LeastLastingRecords = 16;

    private readonly RecordSpan _cooldown = context.Options.Alerts.Cooldown;
    private readonly Smoother? _smoother = context.Options.Alerts.IsSmoothed
        ? new(context.Options.Alerts.Smoothing)
        : null;
    private readonly Explainer _explainer = new(context.Plan, context.Options.Alerts);
    private long _incidents;

    /// <summary>The mark of a record that comes before the first model.</summary>
    public RowMark MarkWarming(PreparedRecord record) => new(
        Standing.Usual,
        float.NaN,
        record.Key is { } key ? _smoother?.Weigh(ref key.Alerts, record.Time) ?? 1 : 1,
        _smoother is null ? 0 : (uint)XxHash3.HashToUInt64(record.KeyBytes));

    public Verdict Decide(PreparedRecord record, DetectorModel model, double score, RecordClock clock, out RowMark mark)
    {
        mark = MarkWarming(record);
        var standsAlone = score > model.UnsmoothedThreshold;
        var key = record.Key ?? (keys.Count > 0 ? keys.Find(record.KeyBytes) : null);
        if (key is not null && _smoother is not null)
        {
            score = Smoother.Add(ref key.Alerts, mark.SmoothingWeight, score, model.Typical);
            mark = score > model.Tail.Fence ? mark : mark with { Smoothed = (float)key.Alerts.SmoothedExcess };
        }

        var verdict = new Verdict
        {
            Status = VerdictStatus.Scored,
            Score = score,
            Threshold = model.Tail.Threshold,
            Model = model.Number,
            Filled = record.Filled,
        };
        var isCooling = key is not null && Cool(ref key.Alerts, record.Time);
        if (!verdict.IsAnomaly)
        {
            CloseIncident(key, isCooling);
            return verdict;
        }

        key = record.Key ?? KeepForAlerting(record.KeyBytes, clock);
        ExtendIncident(ref key.Alerts, clock);
        var hasLasted = key.Alerts.IncidentRecords >= LeastLastingRecords
            && clock.HasLasted(key.Alerts.IncidentStart, context.ModelLastingShare);
        var standing = score > model.Tail.Fence ? Standing.Outlying : Standing.Tail;
        mark = mark with { Standing = hasLasted ? Standing.Usual : standing };
        if (_smoother is not null)
        {
            // A smoothed score outlasts its cause, and the normal records after it must not be blamed for it.
            var own = _explainer.EvidenceOf(model, record);
            var isFresh = standsAlone || key.Alerts.IncidentRecords == 1;
            key.Evidence = isFresh ? own : key.Evidence?.Blend(own, mark.SmoothingWeight) ?? own;
        }

        return isCooling ? verdict with { Suppressed = Suppression.Cooldown } : Raise(verdict, record, model, key);
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(_incidents);
        writer.Write(_smoother?.UsualMass ?? 0);
    }

    public void Read(BinaryReader reader)
    {
        _incidents = reader.ReadInt64();
        var mass = reader.ReadDouble();
        _smoother?.UsualMass = mass;
    }

    private Verdict Raise(Verdict verdict, PreparedRecord record, DetectorModel model, KeyState key)
    {
        var evidence = (_smoother is null ? null : key.Evidence) ?? _explainer.EvidenceOf(model, record);
        var shares = _explainer.Shares(model, evidence.Row);
        if (_explainer.CheckLimits(model, evidence, shares) is not Suppression.None and var reason)
        {
            return verdict with { Suppressed = reason };
        }

        key.Alerts.Cooldown = _cooldown.Duration > TimeSpan.Zero
            ? Math.Max(1, record.Time?.Ticks ?? 0)
            : _cooldown.Records;
        return verdict with { Alert = new Alert(key.Alerts.Incident, _explainer.Describe(model, record, shares)) };
    }

    /// <summary>Counts a record against its key's cooldown, and returns whether it falls within it.</summary>
    private bool Cool(ref KeyAlerts key, DateTime? time)
    {
        if (key.Cooldown == 0)
        {
            return false;
        }

        if (_cooldown.Duration > TimeSpan.Zero)
        {
            // Either way in time, so that an alert stamped far in the future does not silence its key.
            return Math.Abs((time?.Ticks ?? 0) - key.Cooldown) < _cooldown.Duration.Ticks;
        }

        key.Cooldown--;
        return true;
    }

    private void ExtendIncident(ref KeyAlerts key, RecordClock clock)
    {
        if (key.Incident == 0 || clock.Now - key.IncidentLatest > clock.WindowLength)
        {
            (key.Incident, key.IncidentRecords, key.IncidentStart) = (++_incidents, 0, clock.Now);
        }

        key.IncidentRecords++;
        key.IncidentLatest = clock.Now;
    }

    private void CloseIncident(KeyState? key, bool isCooling)
    {
        key?.Alerts.Incident = 0;
        key?.Evidence = null;
        if (key is not null && !isCooling && !context.TracksEveryKey)
        {
            keys.Remove(key);
        }
    }

    // Where nothing else needs every key, only those with an incident or a cooldown are kept.
    private KeyState KeepForAlerting(ReadOnlySpan<byte> key, RecordClock clock)
    {
        while (keys.Oldest is { Alerts.Cooldown: 0 } oldest
            && clock.Now - oldest.Alerts.IncidentLatest > clock.WindowLength)
        {
            keys.Remove(oldest);
        }

        return keys.Touch(key);
    }
}
