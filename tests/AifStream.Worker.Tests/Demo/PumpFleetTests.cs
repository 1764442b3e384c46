using System.Text.Json;
using AifStream.Worker.Demo;

namespace AifStream.Worker.Tests.Demo;

public sealed class PumpFleetTests
{
    [Fact]
    public void Faults_come_on_time_move_their_sensor_and_pass()
    {
        var fleet = new PumpFleet(pumps: 1, faultEvery: 100) { HealthyReadings = 500 };

        var readings = Enumerable.Range(0, 800).Select(_ => fleet.Next()).ToList();

        Assert.Equal(
            [500, 600, 700], readings.Index().Where(row => row.Item.Onset is not null).Select(row => row.Index));
        Assert.Equal("a worn bearing", readings[500].Onset?.Name);
        var vibration = readings.ConvertAll(
            reading => JsonElement.Parse(reading.Json).GetProperty("vibration").GetDouble());
        var ceiling = vibration.Take(500).Max() + 0.3;
        Assert.Equal(
            Enumerable.Range(500, PumpFleet.FaultLength),
            Enumerable.Range(0, 800).Where(row => vibration[row] > ceiling));
    }
}
