"""Tags the column `text` of Croatian documents: spark-submit parquet.py INPUT OUTPUT"""

import sys

from pyspark.sql import SparkSession

import oblik.spark

source, target = sys.argv[1:]
spark = SparkSession.builder.getOrCreate()
oblik.spark.annotate(spark.read.parquet(source), "text", context=True).write.parquet(target)
