using System.Globalization;
using System.Text;
using Confluent.Kafka;
using Microsoft.Extensions.Logging;

namespace AifStream.Kafka;

/// <summary>
/// Sends a failed output again, alone, since the brokers refuse whole batches. One that is too large even alone gives
/// way to a small dead letter, so that it cannot block its partition.
/// </summary>
internal sealed partial class Redelivery(int partition, WorkerContext context, CancellationToken abandoned)
{
    private const string TooLarge = "output_too_large";
    private const int LongestKeptKey = 256;
    private const int LongestKeptReason = 200;

    private readonly ILogger _logger = context.Logger;
    private readonly Throttle _retryWarnings = new(TimeSpan.FromSeconds(30));
    private readonly Throttle _sizeWarnings = new(TimeSpan.FromSeconds(30));

    /// <summary>Returns when the output, or the dead letter in its place, is acknowledged.</summary>
    public void Deliver(Output output)
    {
        var key = output.HasKey ? output.Key.ToArray() : null;
        if (!TryDeliver(output.To, new() { Key = key, Value = output.Value.ToArray(), Headers = output.Headers }))
        {
            Replace(output, key);
        }
        else if (_retryWarnings.IsDue())
        {
            var advice = new Error(output.Result).IsTooLarge()
                ? " Set Kafka:Client:batch.size below the topic's max.message.bytes."
                : "";
            LogSentAgain(partition, output.To.Topic, output.Result.GetReason(), advice);
        }
    }

    private void Replace(Output output, byte[]? key)
    {
        var (topic, size) = (output.To.Topic, output.Key.Length + output.Value.Length);
        var isDeadLetter = topic == context.Options.DeadLetterTopic;
        var (cause, reason) = isDeadLetter
            ? (OutputHeaders.TextOf(output.Headers, OutputHeaders.Cause)!, OutputHeaders.TextOf(output.Headers, OutputHeaders.Reason)!)
            : (TooLarge, $"its output is too large for the topic '{topic}'");
        var id = context.IdPrefixOf(partition) + output.Source.ToString(CultureInfo.InvariantCulture);
        var headers = OutputHeaders.DeadLetter(null, id, cause, reason[..Math.Min(reason.Length, LongestKeptReason)]);
        headers.Add(OutputHeaders.Omitted, Encoding.UTF8.GetBytes(size.ToString(CultureInfo.InvariantCulture)));

        var to = new TopicPartition(context.Options.DeadLetterTopic, Partition.Any);
        if (!TryDeliver(to, new() { Key = key?.Length > LongestKeptKey ? null : key, Value = [], Headers = headers }))
        {
            throw new WorkerException(
                $"The topic '{to.Topic}' refuses even an empty dead letter as too large. Raise its max.message.bytes.");
        }

        if (!isDeadLetter)
        {
            context.Observer.DeadLettered(partition, TooLarge);
        }

        if (_sizeWarnings.IsDue())
        {
            LogReplaced(id, size, topic);
        }
    }

    private bool TryDeliver(TopicPartition to, Message<byte[]?, byte[]?> message) =>
        context.Courier.DeliverAsync(to, message, abandoned).Block(abandoned);

    [LoggerMessage(
        LogLevel.Warning, "Partition {Partition}: outputs to {Topic} failed ({Reason}) and are sent one by one.{Advice}")]
    private partial void LogSentAgain(int partition, string topic, string reason, string advice);

    [LoggerMessage(
        LogLevel.Warning,
        "The output for {Id} is too large for {Topic} at {Bytes} bytes. An empty dead letter stands in its place.")]
    private partial void LogReplaced(string id, int bytes, string topic);
}
