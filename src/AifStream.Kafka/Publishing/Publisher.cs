using System.Buffers;
using System.Globalization;
using System.Text.Json;
using AifStream.Detection;
using AifStream.Formats;
using Confluent.Kafka;

namespace AifStream.Kafka;

/// <summary>Turns one partition's verdicts and rejections into outputs.</summary>
internal sealed class Publisher(int partition, Outbox outbox, WorkerContext context)
{
    private static readonly Dictionary<RejectionCause, string> CauseNames = Enum.GetValues<RejectionCause>()
        .ToDictionary(cause => cause, cause => JsonNamingPolicy.SnakeCaseLower.ConvertName(cause.ToString()));

    private readonly string _idPrefix = context.IdPrefixOf(partition);
    private readonly ResultWriter _writer = new(context.IdPrefixOf(partition));
    private readonly ArrayBufferWriter<byte> _json = new();
    private readonly OutputHeaders _headers = new();
    private readonly Route _scores = new(context.Options.ScoresTopic, partition, context);
    private readonly Route _alerts = new(context.Options.AlertsTopic, partition, context);
    private readonly Route _deadLetters = new(context.Options.DeadLetterTopic, partition, context);

    public void Publish(in RawMessage source, RecordBatch records, int index, in Verdict verdict)
    {
        if (verdict.Status == VerdictStatus.Rejected)
        {
            DeadLetter(source, RejectionCause.Detector, verdict.Reason!);
            return;
        }

        var trace = _headers.Trace(source.Headers);
        _json.ResetWrittenCount();
        _writer.WriteScore(_json, source.Offset, records, index, verdict);
        outbox.Send(_scores.For(source), source with { Value = _json.WrittenSpan, Headers = trace });
        if (verdict.Alert is not null)
        {
            _json.ResetWrittenCount();
            _writer.WriteAlert(_json, source.Offset, records, index, verdict);
            outbox.Send(_alerts.For(source), source with { Value = _json.WrittenSpan, Headers = trace });
        }
    }

    public void DeadLetter(in RawMessage source, RejectionCause cause, string reason)
    {
        var id = _idPrefix + source.Offset.ToString(CultureInfo.InvariantCulture);
        var headers = _headers.DeadLetter(source.Headers, id, CauseNames[cause], reason);
        outbox.Send(_deadLetters.For(source), source with { Headers = headers });
        context.Observer.DeadLettered(partition, CauseNames[cause]);
    }

    /// <summary>A key chooses its own partition. Outputs with none share one, which keeps them in order too.</summary>
    private sealed class Route(string topic, int partition, WorkerContext context)
    {
        private readonly Destination _byKey = context.Producer.Open(new(topic, Partition.Any));
        private readonly Destination _fixed =
            context.Producer.Open(new(topic, partition % context.PartitionCounts[topic]));

        public Destination For(in RawMessage source) => source.HasKey ? _byKey : _fixed;
    }
}
