namespace AifStream.Kafka.Tests;

public sealed class KafkaOptionsTests
{
    [Fact]
    public void The_defaults_are_valid() => Assert.Empty(new KafkaOptions().Validate());

    [Fact]
    public void Every_error_is_reported_by_its_key()
    {
        var options = new KafkaOptions
        {
            GroupId = " ",
            InputTopic = "^read.*",
            AlertsTopic = "scores",
            SnapshotEvery = 0,
            DrainTimeout = TimeSpan.Zero,
        };

        Assert.Equal(
            ["Kafka:GroupId", "Kafka:InputTopic", "Kafka:AlertsTopic", "Kafka:SnapshotEvery", "Kafka:DrainTimeout"],
            options.Validate().Select(error => error.Key));
    }

    [Theory]
    [InlineData("sesion.timeout.ms", "6000", "No such configuration property")]
    [InlineData("security.protocol", "tls", "Invalid value")]
    [InlineData("enable.auto.commit", "true", "cannot be set")]
    [InlineData("group.id", "other", "use Kafka:GroupId")]
    [InlineData("acks", "0", "cannot be 0")]
    public void A_client_setting_that_is_unknown_wrong_or_unsafe_is_refused(string name, string value, string reason)
    {
        var error =
            Assert.Single(new KafkaOptions { Client = new Dictionary<string, string> { [name] = value } }.Validate());

        Assert.Equal($"Kafka:Client:{name}", error.Key);
        Assert.Contains(reason, error.Message);
    }

    [Fact]
    public void A_password_that_librdkafka_quotes_is_hidden()
    {
        Dictionary<string, string> client =
            new() { ["sasl.password"] = "opensesame", ["security.protocol"] = "opensesame" };

        Assert.Contains("\"***\"", Assert.Single(new KafkaOptions { Client = client }.Validate()).Message);
    }
}
