using System.CommandLine;
using AifStream.Worker;

return await CommandRunner.RunAsync(
    new RootCommand("Finds anomalies in Kafka streams and files with an Anisotropic Isolation Forest.")
    {
    },
    args);
