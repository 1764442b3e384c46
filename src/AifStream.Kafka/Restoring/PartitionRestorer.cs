using System.Diagnostics;
using AifStream.Detection;

namespace AifStream.Kafka;

/// <summary>
/// Brings a newly assigned partition to the point where it can read. Where its history breaks, the state that it starts
/// from is saved and committed before any output, so a kill at any later moment has something exact to go back to.
/// </summary>
internal sealed class PartitionRestorer(
    int partition, GroupOffsets offsets, WorkerContext context, CancellationToken cancellation)
{
    private readonly DetectorRuntime _runtime = context.Observer.RuntimeFor(partition);

    /// <param name="rewoundTo">Where the input was seen to go back to, if it did so under this worker.</param>
    /// <param name="commit">Has the polling thread commit a checkpoint, again and again if need be.</param>
    public RestoredPartition Restore(long? rewoundTo, Action<Checkpoint> commit)
    {
        var started = Stopwatch.GetTimestamp();
        var group = Ask(() => offsets.Read(partition));
        var (source, home) = Ask(() => StatePartitions(group.Checkpoint));
        var search = new SnapshotSearch(partition, _runtime, context, cancellation);
        var found = Ask(() => search.Find(source, group.Checkpoint));
        var input = Ask(ReadInputLog);

        var plan = Plan(group, found, input, rewoundTo);
        var kept = plan.Reason == ResumeReason.ResetToStart ? null : found?.Detector;
        var (detector, outcome) = kept is null ? NewDetector() : (kept, OutcomeOf(kept));
        plan = kept is null ? ResumePlan.At(plan.Reason, plan.PublishFrom) : plan;

        var writer = new SnapshotWriter(partition, home, found?.Id, context);
        writer.Remember(search.Seen);
        var snapshot = found?.Id ?? default;
        if (plan.Reason != ResumeReason.Unbroken || outcome != RestoreOutcome.Restored || source != home)
        {
            var rank = new SnapshotRank(NextEpoch(group, search), plan.Offset);
            var envelope = new SnapshotEnvelope(input.TopicId, detector.Snapshot());
            snapshot = writer.WriteAsync(rank, envelope, cancellation).Block(cancellation);
            Claim(new Checkpoint(plan.PublishFrom, rank, home), commit);
        }

        if (!search.HasSeenAll)
        {
            context.Supervisor.Start(() => writer.Remember(Ask(() => ListAll(source))), cancellation);
        }

        var elapsed = Stopwatch.GetElapsedTime(started);
        new RestoreLog(partition, context.Logger).Tell(plan, found, group, outcome, elapsed);
        context.Observer.Restored(partition, outcome, elapsed, detector.Status);
        return new RestoredPartition(detector, snapshot, plan.PublishFrom, input.TopicId, writer);
    }

    private static RestoreOutcome OutcomeOf(Detector detector) =>
        detector.Origin == DetectorOrigin.Retrained ? RestoreOutcome.Retrained : RestoreOutcome.Restored;

    // The clock only keeps two workers that cannot see each other's writes from choosing the same number.
    private static long NextEpoch(GroupPosition group, SnapshotSearch search) => search.Seen
        .Select(id => id.Rank.Epoch + 1)
        .Append(group.Checkpoint?.Snapshot.Epoch + 1 ?? 0)
        .Append(DateTimeOffset.UtcNow.ToUnixTimeMilliseconds())
        .Max();

    private ResumePlan Plan(GroupPosition group, FoundSnapshot? found, InputLog input, long? rewoundTo)
    {
        var snapshot = found is null ? default((SnapshotRank, string)?) : (found.Id.Rank, found.TopicId);
        var plan = ResumePlan.Choose(group, snapshot, input, context.Clients.Settings.StartsAtEnd);
        return rewoundTo is { } offset && plan.Reason != ResumeReason.Recreated
            ? ResumePlan.At(ResumeReason.Truncated, offset)
            : plan;
    }

    /// <summary>Where the snapshots are, and where they belong. These differ after the state topic has grown.</summary>
    private (int Source, int Home) StatePartitions(Checkpoint? checkpoint)
    {
        var topic = context.Options.StateTopic;
        var count = context.Topics.PartitionsOf(topic)
            ?? throw new WorkerException($"The topic '{topic}' (Kafka:StateTopic) no longer exists.");
        var home = partition % count;
        return (checkpoint?.StatePartition < count ? checkpoint.StatePartition : home, home);
    }

    private InputLog ReadInputLog()
    {
        var id = context.Topics.IdOf(context.Options.InputTopic, cancellation);
        var log = context.WatermarksOf(context.Options.InputTopic, partition);
        return new InputLog(id, log.Low, log.High);
    }

    private (Detector, RestoreOutcome) NewDetector() => context.InitialState is { } seed
        ? (Detector.Restore(seed, context.Settings.Detector, context.Schema, _runtime), RestoreOutcome.Seeded)
        : (new Detector(context.Settings.Detector, context.Schema, _runtime), RestoreOutcome.Fresh);

    // The coordinator refuses commits from a worker that has lost its place, so such a worker gets no further.
    private void Claim(Checkpoint checkpoint, Action<Checkpoint> commit)
    {
        commit(checkpoint);
        do
        {
            cancellation.Sleep(TimeSpan.FromMilliseconds(20));
        }
        while (Ask(() => offsets.Read(partition)).Checkpoint != checkpoint);
    }

    private IEnumerable<SnapshotId> ListAll(int statePartition)
    {
        var from = (statePartition, context.WatermarksOf(context.Options.StateTopic, statePartition).Low.Value);
        return context.SweepReader.Read(context.KeysOf(partition), from, keepsValues: false, cancellation).NewestFirst;
    }

    private T Ask<T>(Func<T> question) => context.Clients.Persist(question, cancellation);
}
