export { default as docPath } from "npm:doc-path@4.1.4";
export { default as dotWild } from "npm:dot-wild@3.0.1";
export { default as jspath } from "npm:jspath@0.4.0";
