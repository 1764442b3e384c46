using Avro;
using Avro.Generic;
using Confluent.Kafka;
using Confluent.SchemaRegistry;
using Confluent.SchemaRegistry.Serdes;

namespace AifStream.Formats.Tests.Registry;

/// <summary>Writes messages with Confluent's own serializer, which registers their schemas.</summary>
internal sealed class AvroProducer : IDisposable
{
    private readonly CachedSchemaRegistryClient _client;
    private readonly AvroSerializer<GenericRecord> _serializer;

    public AvroProducer(LoopbackRegistry registry)
    {
        _client = new(new SchemaRegistryConfig { Url = registry.Url });
        _serializer = new(_client, new AvroSerializerConfig { SubjectNameStrategy = SubjectNameStrategy.Topic });
    }

    /// <summary>A record schema with the given fields, written as Avro's JSON with single quotes.</summary>
    public static RecordSchema Schema(string fields) =>
        (RecordSchema)Avro.Schema.Parse($"{{'type':'record','name':'Reading','fields':[{fields}]}}".Replace('\'', '"'));

    /// <summary>A record of the values, in field order.</summary>
    public static GenericRecord Record(Avro.Schema schema, params object?[] values)
    {
        var record = new GenericRecord((RecordSchema)schema);
        foreach (var (position, value) in values.Index())
        {
            record.Add(position, value);
        }

        return record;
    }

    public Task<byte[]> WriteAsync(RecordSchema schema, params object?[] values) =>
        _serializer.SerializeAsync(
            Record(schema, values), new SerializationContext(MessageComponentType.Value, "readings"));

    public void Dispose() => _client.Dispose();
}
