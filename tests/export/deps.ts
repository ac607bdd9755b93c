export * as bson from "npm:bson@7.4.0";
export { default as S3rver } from "npm:s3rver@3.7.1";
