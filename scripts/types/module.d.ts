// What scripts/pack writes: the npm package's module in Base64.
declare const base64: string;
export default base64;
