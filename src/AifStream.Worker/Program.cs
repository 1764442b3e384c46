using System.CommandLine;

return await new RootCommand("Finds anomalies in Kafka streams and files.").Parse(args).InvokeAsync();
