#include "io/checkpoint_format.hpp"

#include <ncVarAtt.h>

#include "io/crc.hpp"

namespace mizzle::io {
namespace {

void add_attribute(Crc& crc, const std::string& name, const netCDF::NcAtt& attribute) {
  const netCDF::NcType type = attribute.getType();
  std::string bytes(attribute.getAttLength() * type.getSize(), '\0');
  attribute.getValues(static_cast<void*>(bytes.data()));
  crc.add(name);
  crc.add(type.getId());
  crc.add(bytes);
}

}  // namespace

nc_type netcdf_type(ValueType type) {
  if (type == ValueType::float64) return NC_DOUBLE;
  if (type == ValueType::float32) return NC_FLOAT;
  return type == ValueType::int32 ? NC_INT : NC_UINT64;
}

std::uint32_t header_checksum(const NetcdfFile& file) {
  const netCDF::NcGroup root = file.root();
  Crc crc;
  for (const auto& [name, dimension] : root.getDims()) {
    crc.add(name);
    crc.add(dimension.getSize());
  }
  for (const auto& [name, attribute] : root.getAtts()) {
    if (name != header_checksum_attribute) add_attribute(crc, name, attribute);
  }
  for (const auto& [name, variable] : root.getVars()) {
    crc.add(name);
    crc.add(variable.getType().getId());
    for (const netCDF::NcDim& dimension : variable.getDims()) crc.add(dimension.getName());
    for (const auto& [label, attribute] : variable.getAtts()) add_attribute(crc, label, attribute);
  }
  return crc.value;
}

}  // namespace mizzle::io
