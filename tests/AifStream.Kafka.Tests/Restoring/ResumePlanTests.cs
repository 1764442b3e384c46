using CsCheck;

namespace AifStream.Kafka.Tests.Restoring;

public sealed class ResumePlanTests
{
    private const long Epoch = 7;

    private static readonly InputLog Input = new("topic", Low: 100, High: 1000);

    [Theory]
    [InlineData("none", 0, 500, "OffsetsGone", 500, 500)]
    [InlineData("ours", 800, 500, "Unbroken", 500, 800)]
    [InlineData("ours", 400, 500, "Unbroken", 500, 500)]
    [InlineData("ours", 800, 50, "Expired", 100, 800)]
    [InlineData("ours", 60, 50, "Expired", 100, 100)]
    [InlineData("ours", 1200, 500, "Truncated", 1000, 1000)]
    [InlineData("ours, of a later epoch", 800, 500, "StateLost", 800, 800)]
    [InlineData("operator's", 800, 500, "Reset", 800, 800)]
    [InlineData("operator's", 300, 500, "Reset", 300, 300)]
    [InlineData("operator's", 5000, 500, "Reset", 1000, 1000)]
    [InlineData("operator's", 100, 500, "ResetToStart", 100, 100)]
    [InlineData("operator's", 0, 500, "ResetToStart", 100, 100)]
    [InlineData("operator's", 100, 100, "Reset", 100, 100)]
    [InlineData("none", 0, null, "FirstStart", 100, 100)]
    [InlineData("operator's", 300, null, "FirstStart", 300, 300)]
    [InlineData("ours", 300, null, "StateLost", 300, 300)]
    public void Each_circumstance_has_its_outcome(
        string commit, long committed, int? snapshot, string reason, long offset, long publishFrom)
    {
        var plan = ResumePlan.Choose(Group(commit, committed), Snapshot(snapshot, "topic"), Input, startsAtEnd: false);

        Assert.Equal((reason, offset, publishFrom), (plan.Reason.ToString(), plan.Offset, plan.PublishFrom));
    }

    [Theory]
    [InlineData("earlier", "topic", 500)]
    [InlineData("", "", 1500)]
    public void A_recreated_topic_is_known_by_its_id_or_else_by_being_too_short(string was, string now, int snapshot)
    {
        var plan = ResumePlan.Choose(
            Group("ours", snapshot), Snapshot(snapshot, was), Input with { TopicId = now }, startsAtEnd: true);

        Assert.Equal(ResumePlan.At(ResumeReason.Recreated, 100), plan);
    }

    [Fact]
    public void Every_plan_lies_within_the_log_and_skips_no_record_that_is_owed()
    {
        var commits = Gen.OneOf("none", "ours", "ours, of a later epoch", "operator's");
        Gen.Select(commits, Gen.Long[0, 1200], Gen.Int[0, 1200].Nullable(), Gen.OneOf("", "topic", "earlier")).Sample(
            (commit, committed, snapshot, topicId) =>
            {
                var group = Group(commit, committed);
                var plan = ResumePlan.Choose(group, Snapshot(snapshot, topicId), Input, startsAtEnd: false);

                Assert.InRange(plan.Offset, Input.Low, plan.PublishFrom);
                var done = Math.Max(group.Offset ?? 0, group.SetByOperator is null ? snapshot ?? 0 : 0);
                Assert.InRange(plan.PublishFrom, Input.Low, Math.Clamp(done, Input.Low, Input.High));
            },
            seed: "0N0XIzNsQ0O2",
            iter: 2000);
    }

    private static (SnapshotRank, string)? Snapshot(int? offset, string topicId) =>
        offset is { } at ? (new SnapshotRank(Epoch, at), topicId) : null;

    private static GroupPosition Group(string commit, long offset) => commit switch
    {
        "none" => new(null, null),
        "operator's" => new(offset, null),
        _ => new(offset, new Checkpoint(offset, new SnapshotRank(commit == "ours" ? Epoch : Epoch + 1, 0), 0)),
    };
}
