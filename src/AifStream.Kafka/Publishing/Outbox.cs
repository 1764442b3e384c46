using Confluent.Kafka;

namespace AifStream.Kafka;

/// <summary>
/// One partition's outputs from sending to acknowledgement, in input order and in bounded memory. Only the partition's
/// thread calls it.
/// </summary>
internal sealed class Outbox(int partition, WorkerContext context, CancellationToken abandoned)
{
    private readonly Queue<Output> _pending = new();
    private readonly Stack<Output> _spare = new();
    private readonly ExactArrays _keys = new();
    private readonly ExactArrays _values = new();
    private readonly Message<byte[]?, byte[]?> _message = new();
    private readonly Redelivery _redelivery = new(partition, context, abandoned);
    private long _weight;

    /// <summary>The input offset of the oldest output that is not acknowledged, if there is one.</summary>
    public long? OldestPending => _pending.TryPeek(out var oldest) ? oldest.Source : null;

    /// <summary>Sends an output with its input's key. Waits while too many are unacknowledged.</summary>
    public void Send(TopicPartition to, in InputMessage source, ReadOnlySpan<byte> value, Headers? headers)
    {
        while (_weight > context.Budget.OutboxBytes && !Settle())
        {
            Wait();
        }

        var output = _spare.TryPop(out var spare) ? spare : new Output();
        output.Fill(to, source, value, headers);
        _pending.Enqueue(output);
        _weight += output.Weight;
        _message.Key = source.HasKey ? _keys.Copy(source.Key) : null;
        _message.Value = _values.Copy(value);
        _message.Headers = headers;
        while (!TryProduce(output))
        {
            Wait();
        }
    }

    /// <summary>Lets go of the oldest outputs as far as they are acknowledged. Returns whether there were any.</summary>
    public bool Settle()
    {
        var before = _pending.Count;
        while (_pending.TryPeek(out var output) && output.IsAnswered)
        {
            if (output.Result != ErrorCode.NoError)
            {
                _redelivery.Deliver(output);
            }

            _weight -= _pending.Dequeue().Weight;
            output.Release();
            _spare.Push(output);
        }

        return _pending.Count < before;
    }

    private void Wait() => abandoned.Sleep(TimeSpan.FromMilliseconds(2));

    private bool TryProduce(Output output)
    {
        try
        {
            context.Producer.Produce(output.To, _message, output.OnReport);
        }
        catch (KafkaException refusal)
        {
            if (refusal.Error.Code == ErrorCode.Local_QueueFull)
            {
                return false;
            }

            output.Answer(refusal.Error.Code);
        }

        return true;
    }
}
