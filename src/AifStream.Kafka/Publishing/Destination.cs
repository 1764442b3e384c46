using Confluent.Kafka;

namespace AifStream.Kafka;

/// <summary>A topic and partition, with the output producer's <c>rd_kafka_topic_t</c> for that topic.</summary>
internal sealed record Destination(TopicPartition To, nint Topic);
