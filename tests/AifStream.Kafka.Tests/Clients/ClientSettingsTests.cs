namespace AifStream.Kafka.Tests.Clients;

public sealed class ClientSettingsTests
{
    [Fact]
    public void A_users_setting_replaces_a_default_but_not_what_the_worker_relies_on()
    {
        var settings = With(("fetch.wait.max.ms", "7"), ("auto.offset.reset", "Latest"));

        Assert.Equal("7", settings.InputConsumer()["fetch.wait.max.ms"]);
        Assert.Equal("earliest", settings.InputConsumer()["auto.offset.reset"]);
        Assert.True(settings.StartsAtEnd);
    }

    [Fact]
    public void Rebalancing_is_cooperative_under_either_group_protocol()
    {
        Assert.Equal("cooperative-sticky", With().InputConsumer()["partition.assignment.strategy"]);
        Assert.DoesNotContain(
            "partition.assignment.strategy", With(("group.protocol", "consumer")).InputConsumer().Keys);
    }

    private static ClientSettings With(params (string Name, string Value)[] client) =>
        new(new KafkaOptions { Client = client.ToDictionary() });
}
