// Prints, for each IFC file named, each element's tag, colour and triangles in metres with z upwards.
const fs = require("fs");
const { IfcAPI } = require("web-ifc");

function part(api, model, placed) {
  const shape = api.GetGeometry(model, placed.geometryExpressID);
  const vertices = api.GetVertexArray(shape.GetVertexData(), shape.GetVertexDataSize());
  const m = placed.flatTransformation;
  const points = Array.from(api.GetIndexArray(shape.GetIndexData(), shape.GetIndexDataSize()), (index) => {
    const [x, y, z] = vertices.slice(6 * index, 6 * index + 3);
    const [east, up, south] = [0, 1, 2].map((i) => m[i] * x + m[4 + i] * y + m[8 + i] * z + m[12 + i]);
    return [east, -south, up];
  });
  return { colour: [placed.color.x, placed.color.y, placed.color.z], points };
}

(async () => {
  const api = new IfcAPI();
  await api.Init();
  for (const path of process.argv.slice(2)) {
    const model = api.OpenModel(fs.readFileSync(path));
    const elements = {};
    api.StreamAllMeshes(model, (mesh) => {
      elements[api.GetLine(model, mesh.expressID).Tag.value] = part(api, model, mesh.geometries.get(0));
    });
    console.log(JSON.stringify(elements));
    api.CloseModel(model);
  }
})();
