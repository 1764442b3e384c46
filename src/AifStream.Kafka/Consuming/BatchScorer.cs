using System.Diagnostics;
using AifStream.Detection;
using AifStream.Formats;
using Microsoft.Extensions.Logging;

namespace AifStream.Kafka;

/// <summary>Decodes, scores and publishes one partition's messages, in order.</summary>
internal sealed partial class BatchScorer : IDisposable
{
    private readonly int _partition;
    private readonly RestoredPartition _start;
    private readonly WorkerContext _context;
    private readonly ILogger _logger;
    private readonly MessageDecoder _decoder;
    private readonly RejectionWatch _rejections;
    private readonly Publisher _publisher;
    private readonly RecordBatch _records;
    private readonly List<DecodeResult> _decoded = [];
    private Verdict[] _verdicts = [];
    private long _scoringSince;

    public BatchScorer(int partition, RestoredPartition start, Outbox outbox, WorkerContext context)
    {
        (_partition, _start, _context, _logger) = (partition, start, context, context.Logger);
        _decoder = new MessageDecoder(context.Settings.Input);
        _rejections = new RejectionWatch(_decoder);
        _publisher = new Publisher(partition, outbox, context);
        _records = new RecordBatch(_decoder.Schema);
        Position = start.Snapshot.Rank.Offset;
    }

    /// <summary>The first offset that the detector has not seen.</summary>
    public long Position { get; private set; }

    /// <summary>Why the next message cannot be decoded yet, if it cannot.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>How long the detector has been busy with its present batch. Any thread may ask.</summary>
    public TimeSpan ScoringFor =>
        Volatile.Read(ref _scoringSince) is not 0 and var since ? Stopwatch.GetElapsedTime(since) : TimeSpan.Zero;

    /// <summary>Handles messages from the index <paramref name="first"/> on, and returns how far it came.</summary>
    public int Process(MessageBatch messages, int first)
    {
        var isOwed = first < messages.Count && messages[first].Offset >= _start.PublishFrom;
        Decode(messages, first, before: isOwed ? long.MaxValue : _start.PublishFrom);
        var verdicts = Score();
        if (isOwed)
        {
            Publish(messages, first, verdicts);
        }

        var next = first + _decoded.Count;
        Position = next < messages.Count ? messages[next].Offset : messages.End;
        return next;
    }

    public void Dispose() => _decoder.Dispose();

    private void Decode(MessageBatch messages, int first, long before)
    {
        _records.Clear();
        _decoded.Clear();
        Obstacle = null;
        for (var i = first; i < messages.Count && messages[i] is var message && message.Offset < before; i++)
        {
            var result = DecodeResult.Accepted;
            if (!message.IsTombstone)
            {
                result = _decoder.Decode(message.Value, message.Key, message.Time, _records);
                if (result.Status == DecodeStatus.Unavailable)
                {
                    Obstacle = result.Reason;
                    return;
                }

                if (_rejections.Observe(result, message.Value) is { } advice && _context.RejectionAdvice.IsDue())
                {
                    LogAdvice(advice);
                }
            }

            _decoded.Add(result);
        }
    }

    private Span<Verdict> Score()
    {
        if (_verdicts.Length < _records.Count)
        {
            _verdicts = new Verdict[2 * _records.Count];
        }

        var verdicts = _verdicts.AsSpan(0, _records.Count);
        Volatile.Write(ref _scoringSince, Stopwatch.GetTimestamp());
        _start.Detector.Process(_records, verdicts);
        Volatile.Write(ref _scoringSince, 0);
        return verdicts;
    }

    private void Publish(MessageBatch messages, int first, ReadOnlySpan<Verdict> verdicts)
    {
        var record = 0;
        for (var i = 0; i < _decoded.Count; i++)
        {
            var message = messages[first + i];
            if (message.IsTombstone)
            {
                _context.Observer.TombstoneSkipped(_partition);
            }
            else if (_decoded[i] is { Status: DecodeStatus.Rejected } rejection)
            {
                _publisher.DeadLetter(message, rejection.Cause, rejection.Reason!);
            }
            else
            {
                _publisher.Publish(message, _records, record, verdicts[record]);
                record++;
            }
        }

        if (record > 0)
        {
            var latency = Stopwatch.GetElapsedTime(messages.StartedAt);
            _context.Observer.BatchProcessed(_partition, _records, verdicts, latency, _start.Detector.Status);
        }
    }

    [LoggerMessage(LogLevel.Warning, "{Advice}")]
    private partial void LogAdvice(string advice);
}
