export { DynamoDB } from "npm:@aws-sdk/client-dynamodb@3.1189.0";
export { default as dynalite } from "npm:dynalite@4.0.0";
export { Cluster as IoCluster, Redis as IoRedis } from "npm:ioredis@6.2.0";
export { default as pg } from "npm:pg@8.23.1";
export { createClient, createCluster, createSentinel } from "npm:redis@6.4.0";
export * as fc from "npm:fast-check@5.0.1";
