using System.Buffers;
using System.Reflection;
using System.Runtime.ExceptionServices;
using Confluent.Kafka;

namespace AifStream.Kafka;

/// <summary>
/// Polls a consumer in place of its <c>Consume</c>, and neither allocates nor copies. The consumer's handlers run as
/// usual. For one thread at a time; dispose of it before the consumer.
/// </summary>
internal sealed unsafe class MessageReader(IConsumer<Ignore, Ignore> consumer) : IDisposable
{
    private readonly nint _consumer = Librdkafka.HandleOf(consumer).DangerousGetHandle();
    private readonly ArrayBufferWriter<byte> _headers = new();
    private readonly FieldInfo _handlerFailure =
        consumer.GetType().GetField("handlerException", BindingFlags.Instance | BindingFlags.NonPublic)
        ?? throw new NotSupportedException("This version of Confluent.Kafka keeps its handlers' failures elsewhere.");

    private Librdkafka.NativeMessage* _current;

    public int Partition => _current->Partition;

    public long Offset => _current->Offset;

    /// <summary>
    /// Whether what was read is no message, but word that the partition ends at <see cref="Offset"/>.
    /// </summary>
    public bool IsAtEnd => _current->Error == ErrorCode.Local_PartitionEOF;

    /// <summary>Valid until the next read.</summary>
    public RawMessage Message => Librdkafka.View(_current, _headers);

    /// <summary>Returns false if nothing comes in time.</summary>
    /// <exception cref="KafkaException">The client reports an error.</exception>
    public bool Read(int milliseconds)
    {
        Dispose();
        _current = Librdkafka.ConsumerPoll(_consumer, milliseconds);
        if (_current is not null && _current->Error != ErrorCode.NoError && !IsAtEnd)
        {
            throw new KafkaException(Librdkafka.ErrorOf(_current));
        }

        return _current is not null;
    }

    /// <summary>Exceptions cannot pass through librdkafka, so the consumer keeps a handler's for later.</summary>
    public void ThrowIfHandlerFailed()
    {
        if (_handlerFailure.GetValue(consumer) is Exception failure)
        {
            _handlerFailure.SetValue(consumer, null);
            ExceptionDispatchInfo.Throw(failure);
        }
    }

    /// <summary>Lets go of the last message. Reading can go on.</summary>
    public void Dispose()
    {
        if (_current is not null)
        {
            Librdkafka.MessageDestroy(_current);
            _current = null;
        }
    }
}
