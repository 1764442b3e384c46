using AifStream.Kafka;
using Confluent.Kafka;

namespace AifStream.Integration.Tests.Harness;

internal static class MessageExtensions
{
    public static string? Header(this Message<byte[]?, byte[]?> message, string name) =>
        OutputHeaders.TextOf(message.Headers, name);
}
